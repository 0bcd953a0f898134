namespace Ludo;

/// <summary>Sends the page for an error status. The pages are views, which results cannot know.</summary>
internal interface IErrorResponder
{
    static IErrorResponder Of(HttpContext http) => ApplicationSingletons.Of(http).Get<IErrorResponder>();

    Task Send(HttpContext http, int status, string? detail = null, IReadOnlyList<FieldError>? errors = null);
}

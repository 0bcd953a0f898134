namespace Ludo.Extensibility;

/// <summary>What a controller knows of its request, for middleware and other code that has only the request.</summary>
public static class RequestExtensions
{
    /// <summary>The visitor's session. Changes are written when the response starts.</summary>
    public static Session GetSession(this HttpContext http) => VisitorState.Of(http).Session;

    /// <summary>The visitor's flash.</summary>
    public static Flash GetFlash(this HttpContext http) => VisitorState.Of(http).Flash;

    /// <summary>
    /// The text fields of the query and of a posted form, by their exact names. The body can be read by Ludo again
    /// afterwards.
    /// </summary>
    /// <exception cref="BadHttpRequestException">The body is malformed, or exceeds a limit.</exception>
    public static async Task<ILookup<string, string>> ReadFields(this HttpRequest request)
    {
        var input = RequestInput.Of(request.HttpContext);
        await input.ReadBody(takesUploads: false);
        return input.Fields.Where(field => field.Text is not null).ToLookup(field => field.Name, field => field.Text!);
    }

    /// <summary>
    /// The request's URL without its query, as an absolute link would have it: <c>application.baseUrl</c> wins over the
    /// Host header.
    /// </summary>
    public static string GetAbsolutePath(this HttpRequest request) =>
        new Call("GET", request.Path.ToUriComponent()).Absolute(request);
}

namespace Ludo;

/// <summary>
/// What an error page can tell the visitor. <c>app/views/errors/404.html</c> and its like may take one as their
/// parameter.
/// </summary>
/// <param name="Status">The HTTP status.</param>
/// <param name="Title">The status in words, such as "Not Found".</param>
/// <param name="Detail">
/// What the action or the framework said about it. In prod it never holds an exception's message.
/// </param>
/// <param name="Id">For a failure, the id under which the log has it.</param>
public sealed record HttpError(int Status, string Title, string? Detail = null, string? Id = null)
{
    /// <summary>For a request whose values did not bind, what is wrong with each.</summary>
    public IReadOnlyList<FieldError> Errors { get; init; } = [];
}

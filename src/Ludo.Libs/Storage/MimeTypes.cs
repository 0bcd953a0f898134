namespace Ludo.Libs;

/// <summary>
/// Types by a file's extension, from the table that static files are served by. A name says nothing sure about the
/// content.
/// </summary>
public static class MimeTypes
{
    internal const string Unknown = "application/octet-stream";

    /// <summary>The type, such as <c>text/css</c>; null for an extension that is not known.</summary>
    public static string? Of(string fileName) =>
        ContentTypes.Known.TryGetContentType(fileName, out var type) ? type : null;

    /// <summary>
    /// The <c>Content-Type</c> to send: text is declared as UTF-8, and what is not known is
    /// <c>application/octet-stream</c>.
    /// </summary>
    public static string ContentTypeOf(string fileName) => ContentTypes.Of(fileName);

    /// <summary>Whether some extension has this type. Its case and its parameters do not count.</summary>
    public static bool IsKnown(string contentType) =>
        ContentTypes.Known.Mappings.Values.Contains(contentType.Split(';')[0].Trim(), StringComparer.OrdinalIgnoreCase);
}

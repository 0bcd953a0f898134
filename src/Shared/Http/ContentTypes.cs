using Microsoft.AspNetCore.StaticFiles;

namespace Ludo;

/// <summary>Content types by file name.</summary>
internal static class ContentTypes
{
    public static readonly FileExtensionContentTypeProvider Known = new()
    {
        // What the web uses today and ASP.NET Core's table lacks.
        Mappings =
        {
            [".apng"] = "image/apng",
            [".epub"] = "application/epub+zip",
            [".flac"] = "audio/flac",
            [".geojson"] = "application/geo+json",
            [".heic"] = "image/heic",
            [".jsonld"] = "application/ld+json",
            [".jxl"] = "image/jxl",
            [".m3u8"] = "application/vnd.apple.mpegurl",
            [".map"] = "application/json",
            [".mpd"] = "application/dash+xml",
            [".opus"] = "audio/ogg",
            [".vtt"] = "text/vtt",
            [".yaml"] = "application/yaml",
            [".yml"] = "application/yaml",
        },
    };

    /// <summary>The type for a name's extension. Text is declared as UTF-8.</summary>
    public static string Of(string fileName) =>
        Known.TryGetContentType(fileName, out var type) ? WithCharset(type) : "application/octet-stream";

    /// <summary>Declares a text type as UTF-8, unless it has parameters of its own.</summary>
    public static string WithCharset(string type) =>
        type.StartsWith("text/", StringComparison.Ordinal) && !type.Contains(';', StringComparison.Ordinal)
            ? type + "; charset=utf-8"
            : type;

    /// <summary>Whether content of a type gets smaller when it is compressed.</summary>
    public static bool IsCompressible(string type) =>
        type.StartsWith("text/", StringComparison.Ordinal)
        || type.EndsWith("json", StringComparison.Ordinal)
        || type.EndsWith("xml", StringComparison.Ordinal)
        || type is "application/wasm" or "application/x-font-ttf" or "font/otf" or "image/x-icon";
}

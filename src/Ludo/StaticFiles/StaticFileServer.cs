using Microsoft.Extensions.Configuration;
using Microsoft.Net.Http.Headers;

namespace Ludo;

/// <summary>Sends static files, with conditions, ranges, compression and a cache life.</summary>
internal sealed class StaticFileServer(
    StaticFileIndex index,
    LudoEnvironment environment,
    IConfiguration config,
    ErrorResponses errors
) : IDisposable
{
    private const int MinCompressedLength = 256;
    private const int MaxCompressedLength = 8 << 20;

    private static readonly (string Name, string Extension)[] Encodings = [("br", ".br"), ("gzip", ".gz")];

    private readonly CompressedFiles compressed = new();
    private readonly bool useETag = CoreSettings.UseETag.Read(config);
    private readonly string cacheControl =
        CoreSettings.CacheControl.Read(config) is > 0 and var seconds && environment.Mode != LudoMode.Dev
            ? $"max-age={seconds}"
            : "no-cache";

    /// <summary>Sends a file of a folder inside the application, or 404.</summary>
    public async Task Send(HttpContext http, string folder, string relative)
    {
        if (relative is "" or [.., '/'])
            relative += "index.html";
        folder = Path.Combine(LibraryFiles.RootFor(environment.RootPath, $"{folder}/{relative}"), folder);
        if (StaticPaths.Inside(folder, relative) is not { } realPath)
        {
            await errors.Send(http, StatusCodes.Status404NotFound);
            return;
        }

        var file = index.Describe(realPath);
        var type = ContentTypes.Of(relative);
        var headers = http.Response.Headers;
        headers.CacheControl = CacheControlFor(http.Request.Query["v"].ToString(), file);
        headers.XContentTypeOptions = "nosniff";
        SecurityHeaders.AddIfHtml(http, type);
        headers.Append(HeaderNames.Vary, HeaderNames.AcceptEncoding);
        FileConditions.Narrow(http, Tag(file, null), file.Modified);
        var result = await Encoded(http, file, type, folder, relative)
            ?? TypedResults.PhysicalFile(realPath, type, null, file.Modified, Tag(file, null), true);
        await result.ExecuteAsync(http);

        // A refused condition or range has no content, and no cache may keep it in the file's place.
        if (http.Response is { StatusCode: >= 400, HasStarted: false })
        {
            headers.CacheControl = "no-store";
            headers.ContentEncoding = default;
        }
    }

    public void Dispose() => compressed.Dispose();

    // While nodes are being replaced, a new page can ask an old node for its files. What that has must not be kept
    // under the new URL.
    private string CacheControlFor(string version, StaticFile file)
    {
        if (version == file.Fingerprint)
            return "public, max-age=31536000, immutable";

        var isOtherFingerprint = version.Length == file.Fingerprint.Length && version.All(char.IsAsciiHexDigitLower);
        return isOtherFingerprint ? "no-cache" : cacheControl;
    }

    private async ValueTask<IResult?> Encoded(
        HttpContext http,
        StaticFile file,
        string type,
        string folder,
        string relative
    )
    {
        // A range is of the file itself.
        if (
            http.Request.Headers.Range.Count > 0
            || !StringWithQualityHeaderValue.TryParseList(http.Request.Headers.AcceptEncoding, out var asked)
        )
            return null;

        double Weight(string name) =>
            asked.FirstOrDefault(coding => coding.Value.Equals(name, StringComparison.OrdinalIgnoreCase)) is { } found
                ? found.Quality ?? 1
                : 0;
        var accepted = Encodings
            .Where(encoding => Weight(encoding.Name) > 0)
            .OrderByDescending(encoding => Weight(encoding.Name))
            .ToList();
        foreach (var (name, extension) in accepted)
        {
            // A copy does not keep dates exactly, so only a sibling that is clearly older is stale.
            var sibling = StaticPaths.Inside(folder, relative + extension);
            if (sibling is null || File.GetLastWriteTimeUtc(sibling) < file.Modified.AddSeconds(-2))
                continue;
            http.Response.Headers.ContentEncoding = name;
            return TypedResults.PhysicalFile(sibling, type, null, file.Modified, Tag(file, name + "-file"));
        }

        if (
            accepted is not [var (best, _), ..]
            || file.Length is < MinCompressedLength or > MaxCompressedLength
            || !ContentTypes.IsCompressible(type)
        )
            return null;
        var bytes = await compressed.Get(file, best);
        http.Response.Headers.ContentEncoding = best;
        return TypedResults.Bytes(bytes, type, lastModified: file.Modified, entityTag: Tag(file, best));
    }

    private EntityTagHeaderValue? Tag(StaticFile file, string? encoding) =>
        useETag
            ? new EntityTagHeaderValue(
                encoding is null ? $"\"{file.Fingerprint}\"" : $"\"{file.Fingerprint}-{encoding}\""
            )
            : null;
}

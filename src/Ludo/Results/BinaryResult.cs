namespace Ludo;

/// <summary>A stream or a file. ASP.NET Core's file results do the ranges and conditions.</summary>
internal sealed class BinaryResult(Stream? stream, FileInfo? file, string? name, string? contentType, bool inline)
    : IResult
{
    public Task ExecuteAsync(HttpContext httpContext)
    {
        if (file is { Exists: false })
            return IErrorResponder.Of(httpContext).Send(httpContext, StatusCodes.Status404NotFound);

        var headers = httpContext.Response.Headers;
        if (headers.ContentDisposition.Count == 0)
            headers.ContentDisposition = HeaderText.Disposition(name, inline);
        headers.XContentTypeOptions = "nosniff";
        var type = contentType ?? httpContext.Response.ContentType ?? ContentTypes.Of(name ?? "");

        // The action may have named the version that it sends.
        var own = httpContext.Response.GetTypedHeaders();
        var tag = own.ETag;
        var modified = own.LastModified ?? DateOf(file);
        FileConditions.Narrow(httpContext, tag, modified);

        // A stream that was just written stands at its end, and ranges count from its start.
        if (stream is { CanSeek: true })
            stream.Position = 0;
        IResult result = stream is null
            ? TypedResults.PhysicalFile(file!.FullName, type, null, modified, tag, enableRangeProcessing: true)
            : TypedResults.Stream(stream, type, null, modified, tag, enableRangeProcessing: stream.CanSeek);
        return result.ExecuteAsync(httpContext);
    }

    // A link has a date of its own, which says nothing of the content.
    private static DateTimeOffset? DateOf(FileInfo? file) =>
        (file?.ResolveLinkTarget(returnFinalTarget: true) ?? file)?.LastWriteTimeUtc;
}

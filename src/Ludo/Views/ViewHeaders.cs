namespace Ludo;

/// <summary>Sets the status and the headers of a view's response.</summary>
/// <param name="status">The view's status, or null to leave the response's as it is.</param>
/// <param name="variesByAccept">Whether the format was negotiated.</param>
internal readonly struct ViewHeaders(int? status, bool variesByAccept)
{
    /// <summary>Sets them. The length is null for a page that is sent in chunks.</summary>
    public void Apply(HttpResponse response, string format, ViewServices? services, long? length)
    {
        var headers = response.Headers;
        if (status is { } code)
            response.StatusCode = code;
        if (format == "html")
            services?.SecurityHeaders.Add(response);
        if (headers.ContentType.Count == 0)
            headers.ContentType = ViewFormats.ContentType(format);
        if (variesByAccept)
            FormatNegotiation.VaryByAccept(response);
        headers.ContentLength = length;
    }
}

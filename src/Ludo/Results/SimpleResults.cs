namespace Ludo;

/// <summary>A status with no body.</summary>
internal sealed class StatusResult(int status) : IDirectResult, IStatusCodeHttpResult
{
    public static readonly StatusResult Ok = new(StatusCodes.Status200OK);
    public static readonly StatusResult NoContent = new(StatusCodes.Status204NoContent);
    public static readonly StatusResult NotModified = new(StatusCodes.Status304NotModified);

    public int? StatusCode => status;

    public Task ExecuteAsync(HttpContext httpContext)
    {
        httpContext.Response.StatusCode = status;
        return Task.CompletedTask;
    }
}

/// <summary>A string, sent as UTF-8 with its length.</summary>
internal sealed class TextResult(string text, string contentType)
    : IDirectResult,
        IContentTypeHttpResult,
        IValueHttpResult<string>
{
    public string ContentType => contentType;

    public string Value => text;

    public Task ExecuteAsync(HttpContext httpContext)
    {
        var response = httpContext.Response;
        var type = response.ContentType ??= contentType;
        SecurityHeaders.AddIfHtml(httpContext, type);
        var body = new OutputBuffer();
        body.Append(text);
        return BufferedResponse.Send(response, body);
    }
}

/// <summary>An error status with its page.</summary>
internal sealed class ErrorResult(int status, string? detail) : IResult, IStatusCodeHttpResult
{
    public int? StatusCode => status;

    public Task ExecuteAsync(HttpContext httpContext) =>
        IErrorResponder.Of(httpContext).Send(httpContext, status, detail);
}

/// <summary>
/// 401, asking for Basic credentials when there is a realm. Without one it gets the default challenge.
/// </summary>
internal sealed class ChallengeResult(string? realm) : IResult, IStatusCodeHttpResult
{
    public int? StatusCode => StatusCodes.Status401Unauthorized;

    public Task ExecuteAsync(HttpContext httpContext)
    {
        if (realm is not null)
            httpContext.Response.Headers.WWWAuthenticate =
                $"Basic realm=\"{HeaderText.PlainAscii(realm)}\", charset=\"UTF-8\"";
        return IErrorResponder.Of(httpContext).Send(httpContext, StatusCodes.Status401Unauthorized);
    }
}

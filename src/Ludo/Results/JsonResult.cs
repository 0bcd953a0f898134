namespace Ludo;

/// <summary>A value, sent as JSON.</summary>
internal sealed class JsonResult<T>(T value) : IDirectResult, IValueHttpResult<T>, IValueHttpResult
{
    public T Value => value;

    object? IValueHttpResult.Value => value;

    public Task ExecuteAsync(HttpContext httpContext) => Send(httpContext, ApplicationSingletons.Of(httpContext));

    public Task Send(HttpContext http, ApplicationSingletons singletons)
    {
        var response = http.Response;
        var settings = singletons.Get<JsonSettings>();
        if (settings.Writer.TryWrite(value) is not { } json)
            return response.WriteAsJsonAsync(value, settings.Options.ContractOf<T>(), response.ContentType);
        response.ContentType ??= "application/json; charset=utf-8";
        return BufferedResponse.Send(response, json);
    }
}

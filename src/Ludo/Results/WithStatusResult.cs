namespace Ludo;

/// <summary>Another result, whose status is replaced even if it sets one itself.</summary>
internal sealed class WithStatusResult(IResult inner, int status) : IResult, IStatusCodeHttpResult
{
    public IResult Inner => inner;

    public int? StatusCode => status;

    /// <summary>The status that the result now being sent was given, if any.</summary>
    public static int? StatusFor(HttpContext http) => http.Feature<WithStatusResult>()?.StatusCode;

    public async Task ExecuteAsync(HttpContext httpContext)
    {
        var response = httpContext.Response;
        response.StatusCode = status;
        DefaultChallenge.AddIfMissing(response);

        // A file keeps a status that is set, except to say that it is partial, unchanged or missing.
        if (inner is BinaryResult or IFileHttpResult)
        {
            if (status != StatusCodes.Status200OK)
                FileConditions.Narrow(httpContext, tag: null, modified: null);
            await inner.ExecuteAsync(httpContext);
            return;
        }

        // These leave the status alone, which spares the commonest case a callback.
        if (inner is IDirectResult and not IStatusCodeHttpResult { StatusCode: not null })
        {
            await inner.ExecuteAsync(httpContext);
            return;
        }

        httpContext.Features.Set(this);
        response.OnStarting(Apply, httpContext);
        try
        {
            await inner.ExecuteAsync(httpContext);
            if (!response.HasStarted)
                response.StatusCode = status;
        }
        finally
        {
            // If the result fails, the error page that follows has its own status.
            httpContext.Features.Set<WithStatusResult>(null);
        }
    }

    private static Task Apply(object state)
    {
        var http = (HttpContext)state;
        if (StatusFor(http) is { } chosen)
            http.Response.StatusCode = chosen;
        return Task.CompletedTask;
    }
}

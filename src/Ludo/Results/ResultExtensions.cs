namespace Ludo;

/// <summary>Adjusts any result.</summary>
public static class ResultExtensions
{
    /// <summary>The same result with another status, such as <c>Json(order).WithStatus(201)</c>.</summary>
    public static IResult WithStatus(this IResult result, int status) => new WithStatusResult(result, status);

    private sealed class WithStatusResult(IResult result, int status) : IResult, IStatusCodeHttpResult
    {
        public int? StatusCode => status;

        public async Task ExecuteAsync(HttpContext httpContext)
        {
            httpContext.Response.StatusCode = status;
            await result.ExecuteAsync(httpContext);

            // A result with no body, such as a redirect, has set a status of its own.
            if (!httpContext.Response.HasStarted) httpContext.Response.StatusCode = status;
        }
    }
}

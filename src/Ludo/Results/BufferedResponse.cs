using System.IO.Pipelines;

namespace Ludo;

/// <summary>Sends a response whose bytes are all at hand, with its length, in one write.</summary>
internal static class BufferedResponse
{
    /// <summary>The buffer is released once the server has taken it.</summary>
    public static Task Send(HttpResponse response, OutputBuffer body)
    {
        if (!response.HasStarted)
            response.ContentLength = body.Length;
        var writing = response.BodyWriter.WriteAsync(body.Memory);
        if (!writing.IsCompletedSuccessfully)
            return Finish(writing, body);
        _ = writing.Result;
        body.Release();
        return Task.CompletedTask;

        static async Task Finish(ValueTask<FlushResult> writing, OutputBuffer body)
        {
            await writing;
            body.Release();
        }
    }
}

/// <summary>
/// A common result that takes the fast path: it is handed the application's singletons and need not look them up, and
/// it adds the security headers itself if it is HTML.
/// </summary>
internal interface IDirectResult : IResult
{
    Task Send(HttpContext http, ApplicationSingletons singletons) => ExecuteAsync(http);
}

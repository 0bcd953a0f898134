using System.Security.Cryptography;
using Microsoft.AspNetCore.Connections;
using Microsoft.AspNetCore.WebUtilities;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace Ludo;

/// <summary>The one place that turns an error status or an exception into a response.</summary>
internal sealed partial class ErrorResponses(
    IErrorPages application,
    LudoEnvironment environment,
    IHostApplicationLifetime lifetime,
    ILoggerFactory loggers,
    IDevErrors? devErrors = null
) : IErrorResponder
{
    private readonly ILogger logger = loggers.CreateLogger("Ludo");

    public ILogger Logger => logger;

    private IDevErrors? DevErrors => environment.Mode == LudoMode.Dev ? devErrors : null;

    /// <summary>
    /// Whether an exception only says that the client has gone or wants no more, or that the application is stopping.
    /// </summary>
    public bool IsInterruption(HttpContext http, Exception exception) =>
        exception is HeadResponseSentException || ClientDisconnected(http, exception) || IsStopping(exception);

    /// <summary>
    /// Sends the page for an error status, or for the one that <c>WithStatus</c> has put in its place.
    /// </summary>
    public Task Send(HttpContext http, int status, string? detail = null, IReadOnlyList<FieldError>? errors = null)
    {
        var chosen = WithStatusResult.StatusFor(http);

        // These cannot have a body.
        if (chosen is 204 or 205 or 304)
            return Task.CompletedTask;
        var error = Describe(chosen >= 400 ? chosen.Value : status, detail);
        return Send(http, error with { Errors = errors ?? [] }, null);
    }

    /// <summary>Responds to a request that no route matches.</summary>
    public Task NoRoute(HttpContext http) => DevErrors?.ShowNoRoute(http) ?? Send(http, StatusCodes.Status404NotFound);

    /// <summary>
    /// Logs an exception and responds with 500, or aborts a response that has begun, so that it cannot look complete.
    /// </summary>
    public Task Fail(HttpContext http, Exception exception)
    {
        if (exception is HeadResponseSentException)
            return Task.CompletedTask;
        if (ClientDisconnected(http, exception))
        {
            http.Abort();
            return Task.CompletedTask;
        }

        var error = exception switch
        {
            BadHttpRequestException refusal => Describe(refusal.StatusCode, refusal.Message),
            MissedEventsException missed => Describe(StatusCodes.Status410Gone, missed.Message),
            ArgumentException when !HasUsableHost(http.Request) => Describe(
                StatusCodes.Status400BadRequest,
                "The Host header is not a host name."
            ),
            _ when IsStopping(exception) => Describe(
                StatusCodes.Status503ServiceUnavailable,
                "The server is stopping. Try again."
            ),
            _ => Describe(StatusCodes.Status500InternalServerError, null) with { Id = Log(http, exception) },
        };
        if (!TryReset(http))
            return Task.CompletedTask;
        if (error.Id is not null && DevErrors is { } dev)
            return dev.ShowFailure(http, exception);
        return Send(http, error, environment.Mode == LudoMode.Prod || error.Id is null ? null : exception);
    }

    /// <summary>Logs a failure, and returns the id that the visitor is shown.</summary>
    public string Log(HttpContext http, Exception exception)
    {
        var id = RandomNumberGenerator.GetHexString(12, lowercase: true);
        using var scope = RequestScope.Begin(logger, http);
        LogFailure(exception, id, http.Request.Method, RequestPath.Of(http.Request));
        return id;
    }

    private static bool ClientDisconnected(HttpContext http, Exception exception) =>
        exception is ConnectionResetException
        || (exception is OperationCanceledException or IOException && http.RequestAborted.IsCancellationRequested);

    // Kestrel lets broken Punycode and port 0 through, and they fail only when the host is used. Checking afterwards
    // costs a good request nothing.
    private static bool HasUsableHost(HttpRequest request)
    {
        try
        {
            return new HostString(request.Host.ToUriComponent()).Port is not <= 0;
        }
        catch (ArgumentException)
        {
            return false;
        }
    }

    private bool IsStopping(Exception exception) =>
        exception is OperationCanceledException && lifetime.ApplicationStopping.IsCancellationRequested;

    private static HttpError Describe(int status, string? detail) =>
        new(status, ReasonPhrases.GetReasonPhrase(status) is { Length: > 0 } title ? title : "Error", detail);

    private static bool TryReset(HttpContext http)
    {
        if (http.Response.HasStarted || http.Response.BodyWriter is { CanGetUnflushedBytes: true, UnflushedBytes: > 0 })
        {
            http.Abort();
            return false;
        }

        http.Response.Clear();
        VisitorState.Find(http)?.Revert();
        RequestTimeZone.Find(http)?.Revert();
        return true;
    }

    private async Task Send(HttpContext http, HttpError error, Exception? shown)
    {
        http.Response.StatusCode = error.Status;
        http.Response.ContentType = null;
        DefaultChallenge.AddIfMissing(http.Response);
        var format = http.Request.HasJsonContentType() ? "json" : http.Request.Format;

        // A client that asks for no format is a program, and wants its errors field by field.
        if (
            format == "html"
            && error.Errors.Count > 0
            && !http.Request.Headers.Accept.ToString().Contains("html", StringComparison.OrdinalIgnoreCase)
        )
            format = "json";
        try
        {
            // In dev, a failure's cause is of more use than the application's apology.
            if ((shown is null || environment.Mode != LudoMode.Dev) && application.ErrorPage(error, format) is { } page)
            {
                await page.ExecuteAsync(http);
                return;
            }
        }
        catch (Exception exception) when (!ClientDisconnected(http, exception))
        {
            Log(http, exception);
            if (!TryReset(http))
                return;
            http.Response.StatusCode = error.Status;
            DefaultChallenge.AddIfMissing(http.Response);
        }

        await BuiltInErrorPage.For(error, shown, format, http.Request).ExecuteAsync(http);
    }

    [LoggerMessage(LogLevel.Error, "Failure {Id} in {Method} {Path}")]
    private partial void LogFailure(Exception exception, string id, string method, string path);
}

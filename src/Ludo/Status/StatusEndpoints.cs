using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.Authorization;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.Diagnostics.HealthChecks;
using Microsoft.Extensions.Hosting;

namespace Ludo;

/// <summary><c>/@status</c> and <c>/@health</c>, which come before the routes file.</summary>
internal sealed class StatusEndpoints(
    IConfiguration config,
    LudoEnvironment environment,
    IHostApplicationLifetime lifetime,
    ServerState state,
    IProvider<StatusReport> report,
    IProvider<IEnumerable<HealthCheckService>> healthChecks
) : IBuiltInEndpoints
{
    public const string Key = "application.statusKey";

    public Endpoint? Find(string path) =>
        path switch
        {
            "/@status" or "/@status.json" => At(path, Status),
            "/@health/live" => At(path, _ => Task.FromResult<IResult>(Plain("live"))),
            "/@health/ready" => At(path, Readiness),
            _ => null,
        };

    // A probe cannot sign in, so a policy for all endpoints must not apply.
    private static Endpoint At(string path, Func<HttpContext, Task<IResult>> answer) =>
        new(
            async http =>
            {
                http.Response.Headers.CacheControl = "no-store";
                await (await answer(http)).ExecuteAsync(http);
            },
            new EndpointMetadataCollection(new AllowAnonymousAttribute(), new LudoEndpoint.RouteName(path)),
            path
        );

    private static TextResult Plain(string word) => new TextResult(word + "\n", "text/plain; charset=utf-8");

    // Hashes have one length, so the time taken tells nothing of the key's.
    private static bool Matches(string? header, string key) =>
        header?.Split(' ', 2, StringSplitOptions.TrimEntries) is [var scheme, var given]
        && scheme.Equals("Bearer", StringComparison.OrdinalIgnoreCase)
        && CryptographicOperations.FixedTimeEquals(
            SHA256.HashData(Encoding.UTF8.GetBytes(given)),
            SHA256.HashData(Encoding.UTF8.GetBytes(key))
        );

    private async Task<IResult> Readiness(HttpContext http)
    {
        string? reason = null;
        if (state.IsDraining || lifetime.ApplicationStopping.IsCancellationRequested)
            reason = "stopping";
        else if (await IsUnhealthy(http.RequestAborted))
            reason = "unhealthy";
        if (reason is not null)
            http.Response.StatusCode = StatusCodes.Status503ServiceUnavailable;
        return Plain(reason ?? "ready");
    }

    private async Task<bool> IsUnhealthy(CancellationToken cancellation) =>
        healthChecks.Get().LastOrDefault() is { } checks
        && (await checks.CheckHealthAsync(cancellation)).Status == HealthStatus.Unhealthy;

    private async Task<IResult> Status(HttpContext http)
    {
        var isDev = environment.Mode == LudoMode.Dev;
        var key = config[Key]?.Trim();
        if (string.IsNullOrEmpty(key) || !Matches(http.Request.Headers.Authorization, key))
        {
            if (!isDev && !string.IsNullOrEmpty(key))
            {
                http.Response.Headers.WWWAuthenticate = "Bearer";
                return new ErrorResult(StatusCodes.Status401Unauthorized, null);
            }

            if (DevPage.Refuse(http) is { } refusal)
                return refusal;
        }

        var status = await report.Get().Read(http);
        if (http.Request.Path == "/@status.json" || http.Request.Format == "json")
            return new TextResult(status.ToString(), "application/json; charset=utf-8");
        return isDev && http.Request.Headers.Accept.ToString().Contains("text/html", StringComparison.OrdinalIgnoreCase)
            ? DevPage.Html("Status", StatusLayout.Html(status))
            : new TextResult(StatusLayout.Text(status), "text/plain; charset=utf-8");
    }
}

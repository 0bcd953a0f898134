using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Authorization.Policy;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;

namespace Ludo.Jobs;

/// <summary>Where the dashboard is, and who gets in: this machine in dev, and whoever meets a named policy.</summary>
/// <remarks>
/// Each endpoint guards itself, so it stays closed wherever an application has put its authorization middleware.
/// </remarks>
internal static class DashboardEndpoints
{
    private const string DevPath = "/@jobs";

    /// <exception cref="LudoException">The conf names a policy that does not exist.</exception>
    public static void AddTo(WebApplication app)
    {
        var path = JobSettings.DashboardPath.Read(app.Configuration).TrimEnd('/');
        if (JobSettings.DashboardPolicy.Read(app.Configuration) is { Length: > 0 } name)
        {
            var policy = FindPolicy(app, name);
            Mount(app, path, (http, serve) => Authorize(http, policy, serve));
        }

        // At the same path, this later one wins.
        if (app.Services.GetRequiredService<LudoEnvironment>().Mode == LudoMode.Dev)
            Mount(app, DevPath, (http, serve) => DevPage.Refuse(http)?.ExecuteAsync(http) ?? serve(http));
    }

    // Middleware chooses the endpoint, since a catch-all line of the routes file would win over a mapped one.
    private static void Mount(WebApplication app, PathString path, Func<HttpContext, RequestDelegate, Task> guard)
    {
        var endpoint = new Endpoint(
            http => guard(http, admitted => new DashboardRequest(admitted, path).Respond()),
            new EndpointMetadataCollection(new AllowAnonymousAttribute()),
            path
        );
        app.Use(next =>
            http =>
            {
                if (http.Request.Path.StartsWithSegments(path, StringComparison.Ordinal))
                    http.SetEndpoint(endpoint);
                return next(http);
            }
        );
    }

    private static AuthorizationPolicy FindPolicy(WebApplication app, string name)
    {
        var hasAuthorization = app
            .Services.GetRequiredService<IServiceProviderIsService>()
            .IsService(typeof(IPolicyEvaluator));
        var policies = hasAuthorization ? app.Services.GetRequiredService<IAuthorizationPolicyProvider>() : null;
        return policies?.GetPolicyAsync(name).GetAwaiter().GetResult()
            ?? throw app.Configuration.Invalid(
                JobSettings.DashboardPolicy.Key,
                $"There is no authorization policy '{name}'. "
                    + "Add it in a module, with services.AddAuthorizationBuilder().AddPolicy(...)."
            );
    }

    private static async Task Authorize(HttpContext http, AuthorizationPolicy policy, RequestDelegate serve)
    {
        var services = http.RequestServices;
        var evaluator = services.GetRequiredService<IPolicyEvaluator>();
        var authentication = await evaluator.AuthenticateAsync(policy, http);
        var result = await evaluator.AuthorizeAsync(policy, authentication, http, resource: http);
        if (result.Succeeded)
            await serve(http);
        else if (policy.AuthenticationSchemes.Count > 0 || await HasDefaultScheme(services))
            await services
                .GetRequiredService<IAuthorizationMiddlewareResultHandler>()
                .HandleAsync(serve, http, policy, result);
        else
            await Layout.Refusal("You may not see this page.", StatusCodes.Status403Forbidden).ExecuteAsync(http);
    }

    // A policy may look only at the session or the address. There is then no scheme to send the visitor to.
    private static async Task<bool> HasDefaultScheme(IServiceProvider services) =>
        services.GetService<IAuthenticationSchemeProvider>() is { } schemes
        && await schemes.GetDefaultChallengeSchemeAsync() is not null;
}

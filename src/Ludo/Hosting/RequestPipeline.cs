using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authorization.Policy;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Cors.Infrastructure;
using Microsoft.AspNetCore.RateLimiting;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Options;

namespace Ludo;

/// <summary>The way of a request through a standalone application: match, the modules' middleware, ASP.NET Core's guards, the endpoint.</summary>
internal static class RequestPipeline
{
    public static void Compose(WebApplication app)
    {
        var runtime = app.Services.GetRequiredService<LudoRuntime>();
        TrustedProxies.Use(app);
        app.Use(next => http => Guard(runtime, next, http));
        ApplicationSetup.Start(app);

        // Only an application whose modules map endpoints of their own pays for ASP.NET Core's routing.
        var hasOwnEndpoints = ((IEndpointRouteBuilder)app).DataSources.Count > 0;
        if (hasOwnEndpoints) app.UseRouting();
        UseGuards(app);
        if (hasOwnEndpoints) app.UseEndpoints(_ => { });
        app.Run(http => http.Endpoint()?.RequestDelegate is { } endpoint ? endpoint(http) : runtime.Errors.NoRoute(http));
    }

    // An attribute such as [Authorize] must work once its services are there, without a line in ConfigurePipeline.
    private static void UseGuards(WebApplication app)
    {
        var known = app.Services.GetRequiredService<IServiceProviderIsService>();
        if (known.IsService(typeof(ICorsService))) app.UseCors();
        if (known.IsService(typeof(IAuthenticationSchemeProvider))) app.UseAuthentication();
        if (known.IsService(typeof(IConfigureOptions<RateLimiterOptions>))) app.UseRateLimiter();
        if (known.IsService(typeof(IPolicyEvaluator))) app.UseAuthorization();
    }

    private static Task Guard(LudoRuntime runtime, RequestDelegate next, HttpContext http)
    {
        try
        {
            if (runtime.IsClosing && HttpProtocol.IsHttp11(http.Request.Protocol)) http.Response.Headers.Connection = "close";
            var served = Match(runtime, http.Request) ? next(http) : runtime.Errors.NoRoute(http);
            return served.IsCompletedSuccessfully ? served : Await(runtime, served, http);
        }
        catch (Exception exception)
        {
            return runtime.Errors.Fail(http, exception);
        }

        static async Task Await(LudoRuntime runtime, Task served, HttpContext http)
        {
            try
            {
                await served;
            }
            catch (Exception exception)
            {
                await runtime.Errors.Fail(http, exception);
            }
        }
    }

    // False for a request outside http.path.
    private static bool Match(LudoRuntime runtime, HttpRequest request)
    {
        if (runtime.Links.Prefix is { HasValue: true } prefix)
        {
            var isInside = request.Path.StartsWithSegments(prefix, StringComparison.Ordinal, out var rest);
            request.PathBase = prefix;
            if (!isInside) return false;
            request.Path = rest;
        }

        var sentMethod = request.Method;
        if (runtime.Routes.Find(request) is not { } endpoint) return true;
        if (sentMethod != request.Method) OverriddenPost.Mark(request.HttpContext);
        request.HttpContext.Choose(endpoint);
        if (RouteTable.ValuesFor(endpoint, request) is { } values) request.RouteValues = values;
        return true;
    }
}

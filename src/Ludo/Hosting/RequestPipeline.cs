using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authorization.Policy;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Cors.Infrastructure;
using Microsoft.AspNetCore.RateLimiting;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Options;

namespace Ludo;

/// <summary>
/// The middleware of a standalone application, in order: routing, the modules' own, CORS, authentication, rate
/// limiting and authorization, then the endpoint.
/// </summary>
internal sealed class RequestPipeline(RouteTable routes, Links links, ErrorResponses errors, ServerState state)
{
    public static void Compose(WebApplication app)
    {
        var pipeline = ActivatorUtilities.CreateInstance<RequestPipeline>(app.Services);
        TrustedProxies.Use(app);
        app.Use(next => http => pipeline.RouteAndHandleErrors(next, http));
        ApplicationSetup.Start(app);

        // Only an application whose modules map endpoints of their own pays for ASP.NET Core's routing.
        var hasOwnEndpoints = ((IEndpointRouteBuilder)app).DataSources.Count > 0;
        if (hasOwnEndpoints)
            app.UseRouting();
        UseAccessControl(app);
        if (hasOwnEndpoints)
            app.UseEndpoints(_ => { });
        app.Run(pipeline.Dispatch);
    }

    // An attribute such as [Authorize] must work once its services are there, without a line in ConfigurePipeline.
    private static void UseAccessControl(WebApplication app)
    {
        var known = app.Services.GetRequiredService<IServiceProviderIsService>();
        if (known.IsService(typeof(ICorsService)))
            app.UseCors();
        if (known.IsService(typeof(IAuthenticationSchemeProvider)))
            app.UseAuthentication();
        if (known.IsService(typeof(IConfigureOptions<RateLimiterOptions>)))
            app.UseRateLimiter();
        if (known.IsService(typeof(IPolicyEvaluator)))
            app.UseAuthorization();
    }

    private Task Dispatch(HttpContext http) =>
        http.Endpoint()?.RequestDelegate is { } endpoint ? endpoint(http) : errors.NoRoute(http);

    private Task RouteAndHandleErrors(RequestDelegate next, HttpContext http)
    {
        try
        {
            if (state.IsClosing && HttpProtocol.IsHttp11(http.Request.Protocol))
                http.Response.Headers.Connection = "close";
            var served = Match(http.Request) ? next(http) : errors.NoRoute(http);
            return served.IsCompletedSuccessfully ? served : Await(errors, served, http);
        }
        catch (Exception exception)
        {
            return errors.Fail(http, exception);
        }

        static async Task Await(ErrorResponses errors, Task served, HttpContext http)
        {
            try
            {
                await served;
            }
            catch (Exception exception)
            {
                await errors.Fail(http, exception);
            }
        }
    }

    // False for a request outside http.path.
    private bool Match(HttpRequest request)
    {
        if (links.Prefix is { HasValue: true } prefix)
        {
            var isInside = request.Path.StartsWithSegments(prefix, StringComparison.Ordinal, out var rest);
            request.PathBase = prefix;
            if (!isInside)
                return false;
            request.Path = rest;
        }

        if (routes.Find(request) is not { } endpoint)
            return true;
        request.HttpContext.SelectEndpoint(endpoint);
        if (RouteTable.ValuesFor(endpoint, request) is { } values)
            request.RouteValues = values;
        return true;
    }
}

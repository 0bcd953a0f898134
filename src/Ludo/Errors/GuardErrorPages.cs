using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Authorization.Policy;
using Microsoft.AspNetCore.RateLimiting;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;

namespace Ludo;

/// <summary>Gives the error page to a request that ASP.NET Core's authorization or rate limiter refuses.</summary>
internal sealed class GuardErrorPages : IAuthorizationMiddlewareResultHandler
{
    private readonly AuthorizationMiddlewareResultHandler standard = new();

    /// <summary>An application's own result handler is left in place, whether it is added earlier or later.</summary>
    public static void AddTo(IServiceCollection services)
    {
        var standardHandler = services.FirstOrDefault(service =>
            !service.IsKeyedService && service.ImplementationType == typeof(AuthorizationMiddlewareResultHandler)
        );
        if (standardHandler is not null)
            services.Remove(standardHandler);
        services.TryAddSingleton<IAuthorizationMiddlewareResultHandler>(static _ => new GuardErrorPages());
        services.PostConfigure<RateLimiterOptions>(AddToRejections);
    }

    public Task HandleAsync(
        RequestDelegate next,
        HttpContext context,
        AuthorizationPolicy policy,
        PolicyAuthorizationResult authorizeResult
    )
    {
        return authorizeResult.Succeeded ? next(context) : Refuse();

        async Task Refuse()
        {
            await standard.HandleAsync(next, context, policy, authorizeResult);
            await SendIfEmpty(context);
        }
    }

    private static void AddToRejections(RateLimiterOptions options)
    {
        var applicationHandler = options.OnRejected;
        options.OnRejected = async (rejection, cancellation) =>
        {
            if (applicationHandler is not null)
                await applicationHandler(rejection, cancellation);
            await SendIfEmpty(rejection.HttpContext);
        };
    }

    // A redirect to a sign-in page, a body that a handler wrote, and the endpoints of other frameworks
    // stay as they are.
    private static Task SendIfEmpty(HttpContext http)
    {
        var response = http.Response;
        var isEmptyError =
            response is { StatusCode: >= 400, HasStarted: false, ContentLength: null, ContentType: null };
        if (!isEmptyError || http.Endpoint() is not (LudoEndpoint or null))
            return Task.CompletedTask;
        return IErrorResponder.Of(http).Send(http, response.StatusCode);
    }
}

using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;

namespace Ludo.Jobs.Tests;

/// <summary>The manual's example of a policy for the dashboard.</summary>
public sealed class OperatorsModule : Module
{
    public override void ConfigureServices(
        IServiceCollection services,
        LudoEnvironment environment,
        IConfiguration config
    )
    {
        services.AddAuthorizationBuilder().AddPolicy("operators", policy => policy.RequireRole("operator"));
    }
}

using Ludo.Configuration;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;

namespace Ludo.Auth;

/// <summary>
/// Provides <see cref="IOidcClient"/>, <see cref="IOAuth2Client"/>, <see cref="IOAuth1Client"/> and
/// <see cref="IOpenIdClient"/>.
/// </summary>
public sealed class AuthModule : Module, IDeclaresSettings
{
    static IEnumerable<Setting> IDeclaresSettings.Settings => AuthSettings.All;

    /// <inheritdoc/>
    public override void ConfigureServices(
        IServiceCollection services,
        LudoEnvironment environment,
        IConfiguration config
    )
    {
        // Read here, so that an error in the conf stops the start.
        services
            .AddSingleton(new SignInSettings(config))
            .AddSingleton(new Providers<OAuth1Provider>(config, "oauth1", section => new(section)))
            .AddSingleton(new Providers<OAuth2Provider>(config, "oauth2", section => new(section)))
            .AddSingleton(new Providers<OidcProvider>(config, "oidc", section => new(section)));

        services
            .AddSingleton<Attempts>()
            .AddSingleton<Backchannel>()
            .AddSingleton<CodeFlow>()
            .AddSingleton<OidcDiscovery>()
            .AddSingleton<OpenIdDiscovery>();
        services.AddSingleton<OidcTokens>();
        services.TryAddSingleton<IOAuth1Client, OAuth1Client>();
        services.TryAddSingleton<IOAuth2Client, OAuth2Client>();
        services.TryAddSingleton<IOidcClient, OidcClient>();
        services.TryAddSingleton<IOpenIdClient, OpenIdClient>();
    }
}

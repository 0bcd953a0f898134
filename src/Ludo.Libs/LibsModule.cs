using Ludo.Configuration;
using Ludo.Extensibility;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;

namespace Ludo.Libs;

/// <summary>Provides <see cref="IWS"/> and <see cref="Crypto"/>.</summary>
public sealed class LibsModule : Module, IDeclaresSettings
{
    static IEnumerable<Setting> IDeclaresSettings.Settings => LibsSettings.All;

    /// <inheritdoc/>
    public override void ConfigureServices(
        IServiceCollection services,
        LudoEnvironment environment,
        IConfiguration config
    )
    {
        // Read here, so that an error in the conf stops the start.
        var settings = new WSSettings(config);
        var iterations = LibsSettings.PasswordIterations.Read(config);

        WSTransport.AddClients(services.AddSingleton(settings), settings);
        services.TryAddSingleton<IWS, WSTransport>();
        services.AddSingleton(provider => new Crypto(provider.GetRequiredService<ISecretProtector>(), iterations));
    }
}

using Ludo.Configuration;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;

namespace Ludo.Memcached;

/// <summary>Puts the cache on memcached when the conf says <c>memcached=enabled</c>.</summary>
public sealed class MemcachedModule : Module, IDeclaresSettings
{
    static IEnumerable<Setting> IDeclaresSettings.Settings => [.. MemcachedSettings.All, .. ServerSettings.All];

    /// <inheritdoc/>
    public override void ConfigureServices(
        IServiceCollection services,
        LudoEnvironment environment,
        IConfiguration config
    )
    {
        if (!MemcachedSettings.Enabled.Read(config))
            return;

        // An error in the conf stops the start, and not the first use.
        Address.AllIn(config);
        services.AddSingleton<ICacheStore, MemcachedStore>();
    }
}

using Ludo.Configuration;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;

namespace Ludo.Redis;

/// <summary>
/// Puts the event streams on Redis when <c>redis.url</c> is set, and the cache too unless that is on memcached.
/// </summary>
public sealed class RedisModule : Module, IDeclaresSettings
{
    static IEnumerable<Setting> IDeclaresSettings.Settings =>
        [
            Setting.Text(
                "redis.url",
                "puts the streams on Redis, and the cache unless it is on memcached. It may list sentinels"
            ),
            .. ServerSettings.All,
        ];

    /// <inheritdoc/>
    public override void ConfigureServices(
        IServiceCollection services,
        LudoEnvironment environment,
        IConfiguration config
    )
    {
        if (string.IsNullOrWhiteSpace(config["redis.url"]))
            return;

        // An error in the conf stops the start, and not the first use.
        RedisUrl.Read(config);
        services
            .AddSingleton<StoreSettings>()
            .AddSingleton<RedisConnection>()
            .AddSingleton<IStreamStore, RedisStreamStore>();
        if (!config.GetFlag("memcached", false))
            services.AddSingleton<ICacheStore, RedisCacheStore>();
    }
}

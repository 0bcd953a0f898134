using Ludo.Stores.Tests;

[assembly: AssemblyFixture(typeof(Servers))]

namespace Ludo.Stores.Tests;

/// <summary>The servers that tests share. Each test's application has a namespace of its own on them.</summary>
public sealed class Servers : IDisposable
{
    private readonly Lazy<Task<StoreServer>>[] all =
    [
        new(() => StoreServer.Redis()),
        new(() => StoreServer.Memcached()),
        new(() => StoreServer.Memcached()),
    ];

    public Task<StoreServer> Redis => all[0].Value;

    public Task<StoreServer> Memcached => all[1].Value;

    public async Task<string[]> OnRedis() => [$"--redis.url=redis://{(await Redis).Address}"];

    public async Task<string[]> OnMemcached() =>
        [
            "--memcached=enabled",
            $"--memcached.1.host={(await Memcached).Address}",
            $"--memcached.2.host={(await all[2].Value).Address}",
        ];

    public void Dispose()
    {
        foreach (
            var server in all.Where(server => server is { IsValueCreated: true, Value.IsCompletedSuccessfully: true })
        )
            server.Value.Result.Dispose();
    }
}

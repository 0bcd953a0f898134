using Ludo.Configuration;

namespace Ludo.Memcached;

/// <summary>The conf keys of memcached.</summary>
internal static class MemcachedSettings
{
    public static readonly Setting<bool> Enabled = Setting.Flag(
        "memcached",
        false,
        "`enabled` puts the cache on memcached"
    );

    public static IEnumerable<Setting> All =>
        [
            Enabled,
            Setting.List("memcached.host", "`HOST:PORT` of its one server"),
            Setting.List("memcached.N.host", "`HOST:PORT` of each of several"),
            Setting.Text("memcached.user", "the login, for a server started with `-Y`"),
            Setting.Text("memcached.password", "its password"),
        ];
}

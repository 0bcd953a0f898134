using Ludo.Configuration;

namespace Ludo.Postgres;

/// <summary>The conf keys of PostgreSQL's pool.</summary>
internal static class PostgresSettings
{
    public static readonly Setting<int> MaxPoolSize = Setting.Number(
        "db.pool.maxSize",
        30,
        "the most connections to PostgreSQL. Play 2's `hikaricp.maximumPoolSize` works too"
    );

    public static IEnumerable<Setting> All =>
        [
            MaxPoolSize,
            Setting.Number("db.pool.minSize", 0, "the fewest. Play 2's `hikaricp.minimumIdle` works too"),
            Setting.Text("db.pool.timeout", "15s", "how long to wait for one; a bare number is milliseconds"),
        ];
}

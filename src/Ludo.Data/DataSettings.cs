using Ludo.Configuration;

namespace Ludo.Data;

/// <summary>The conf keys of databases, evolutions and fixtures.</summary>
internal static class DataSettings
{
    public static readonly Setting<int> MaxPoolSize = Setting.Number(
        "db.pool.maxSize",
        30,
        "the most connections to a database's server. Play 2's `hikaricp.maximumPoolSize` works too"
    );

    public static readonly Setting<bool> Enabled = Setting
        .Flag("evolutions.enabled", true, "whether evolutions are looked at")
        .WithAliases("play.evolutions.enabled");

    public static readonly Setting<bool> AutoApply = Setting
        .Flag("evolutions.autoApply", false, "runs pending Ups at start")
        .WithAliases("play.evolutions.autoApply");

    public static readonly Setting<bool> AutoApplyDowns = Setting
        .Flag("evolutions.autoApplyDowns", false, "with that, runs Downs too")
        .WithAliases("play.evolutions.autoApplyDowns");

    public static readonly Setting<bool> SkipApplyDownsOnly = Setting
        .Flag("evolutions.skipApplyDownsOnly", false, "lets an older release start on a database that is ahead of it")
        .WithAliases("play.evolutions.skipApplyDownsOnly");

    public static readonly Setting<TimeSpan> LockTimeout = Setting.Duration(
        "evolutions.lockTimeout",
        "10mn",
        "how long to wait for another node that is evolving"
    );

    public static readonly Setting<IReadOnlyList<string>> InitialFixtures = Setting.List(
        "fixtures.initial",
        "files of rows to load at start, when their tables are empty"
    );

    public static readonly Setting<bool> FreshDatabases = Setting
        .Flag("test.freshDatabases", false, "gives each test new databases")
        .WithDefaultText("true under TestApp");

    public static IEnumerable<Setting> All =>
        [
            Setting.Text("db", "`fs` for a SQLite file, or `mem`").Replaces("db.url"),
            Setting.Text("db.NAME", "the same, for another database").Replaces("db.NAME.url"),
            Setting.Text("db.url", "a URL or a connection string").WithAliases("db.default.url"),
            Setting.Text("db.NAME.url", "the same, for another database"),
            Setting
                .Text("db.user", "the login")
                .WithDefaultText("the URL's")
                .WithAliases("db.default.user", "db.default.username", "db.username"),
            Setting
                .Text("db.pass", "its password")
                .WithDefaultText("the URL's")
                .WithAliases("db.default.pass", "db.default.password", "db.password"),
            MaxPoolSize,
            Setting.Number("db.pool.minSize", 0, "the fewest. Play 2's `hikaricp.minimumIdle` works too"),
            Setting.Text("db.pool.timeout", "15s", "how long to wait for one; a bare number is milliseconds"),
            Enabled,
            AutoApply,
            AutoApplyDowns,
            SkipApplyDownsOnly,
            LockTimeout,
            InitialFixtures,
            FreshDatabases,
        ];
}

using Ludo.Configuration;

namespace Ludo.Postgres;

/// <summary>The conf keys of PostgreSQL alone.</summary>
internal static class PostgresSettings
{
    public static readonly Setting<bool> NullsFirst = Setting.Flag(
        "postgres.nullsFirst",
        true,
        "sorts null before every value, as C# and other databases do"
    );
}

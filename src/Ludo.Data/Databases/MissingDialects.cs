using System.Text.RegularExpressions;

namespace Ludo.Data;

/// <summary>Advice for an application that lacks a dialect's package. A dialect works without being listed.</summary>
internal static partial class MissingDialects
{
    /// <summary>The dialects that an application may keep scripts for without having their packages.</summary>
    public static IReadOnlyList<string> Names { get; } = ["postgres", "mysql"];

    /// <summary>Whether a package that the application could add reads this URL.</summary>
    public static bool Recognize(string url) => PostgresUrl().IsMatch(url) || MySqlUrl().IsMatch(url);

    /// <summary>The fix for a URL that no dialect reads. It never quotes the URL, which may hold a password.</summary>
    public static string Advice(string url)
    {
        if (MySqlUrl().IsMatch(url))
            return "MySQL and MariaDB need the package Ludo.MySql. Run 'ludo add mysql'.";
        if (PostgresUrl().IsMatch(url))
            return "PostgreSQL needs the package Ludo.Postgres. Run 'ludo add postgres'.";
        if (url.StartsWith("jdbc:h2:", StringComparison.OrdinalIgnoreCase))
            return "H2 runs only on Java. Write mem or fs, which are SQLite.";

        const string Choices =
            "Write mem, fs, sqlite:PATH, or postgres:// or mysql:// and USER:PASSWORD@HOST/DATABASE, "
            + "or add the package of the database's dialect.";
        return $"It names no database that Ludo knows. {Suggestions.DidYouMean(url, ["mem"], Choices)}";
    }

    [GeneratedRegex(
        @"^(jdbc:)?postgres(ql)?:|(^|;)\s*(Host|Server)\s*=",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex PostgresUrl();

    [GeneratedRegex("^(jdbc:)?(mysql|mariadb):", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex MySqlUrl();
}

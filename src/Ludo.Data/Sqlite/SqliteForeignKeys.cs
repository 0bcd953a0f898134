using System.Data.Common;
using Ludo.Data.Dialects;
using Microsoft.Data.Sqlite;

namespace Ludo.Data;

/// <summary>Keeps a script that drops a table from deleting the rows of other tables.</summary>
/// <remarks>
/// With foreign keys on, DROP TABLE first deletes the rows, which cascades. The pragma that prevents it does nothing
/// inside a transaction. So this follows SQLite's own recipe: turn them off before, and check them before the commit.
/// </remarks>
internal static class SqliteForeignKeys
{
    public static bool MustBeOffFor(SqlStatement statement) =>
        statement.StartsWith("DROP", "TABLE") || TurnsThemOff(statement);

    public static void RunWithDeferredCheck(DbConnection connection, Action run)
    {
        connection.Execute("PRAGMA foreign_keys = OFF");
        connection.InTransaction("BEGIN IMMEDIATE", () =>
        {
            var before = FindViolations(connection);
            run();
            if (before is null)
                return;

            var after = FindViolations(connection);
            if (after is null || after.Count <= before.Count)
                return;

            var (table, parent) = after.Except(before).Concat(after).First();
            throw new SqliteException(
                $"rows of {table} would be left without the rows of {parent} that they refer to. "
                    + "While a script drops a table, nothing cascades: "
                    + $"delete those rows of {table} in the script, or drop {table} too",
                0
            );
        });
    }

    private static bool TurnsThemOff(SqlStatement statement) =>
        statement.StartsWith("PRAGMA")
        && statement.Contains("foreign_keys")
        && statement.Tokens.Any(token =>
            token.Text.Trim('\'', '"').ToUpperInvariant() is "OFF" or "NO" or "FALSE" or "0"
        );

    // Null when a foreign key names no unique key, which keeps SQLite from checking any.
    private static List<(string Table, string Parent)>? FindViolations(DbConnection connection)
    {
        try
        {
            return connection.Query("PRAGMA foreign_key_check", row => (row.GetString(0), row.GetString(2)));
        }
        catch (SqliteException failure)
            when (failure.Message.Contains("foreign key mismatch", StringComparison.Ordinal))
        {
            return null;
        }
    }
}

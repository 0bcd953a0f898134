using System.Data.Common;
using System.Globalization;
using Ludo.Data.Dialects;

namespace Ludo.Data;

/// <summary>A script as a database's history stores it.</summary>
internal sealed record Revision(
    int Number,
    ScriptSection Ups,
    ScriptSection Downs,
    string State = Revision.Applied,
    string? LastError = null
)
{
    public const string Applied = "applied";
    public const string ApplyingUp = "applying_up";
    public const string ApplyingDown = "applying_down";

    /// <summary>Reads the columns that Ludo's tables and Play's share.</summary>
    public static Revision Read(DbDataReader row, SqlSyntax syntax)
    {
        ScriptSection Section(string column) => new(TextDecoding.Normalize(row[column] as string ?? ""), syntax);
        return new Revision(
            Convert.ToInt32(row["id"], CultureInfo.InvariantCulture),
            Section("apply_script"),
            Section("revert_script"),
            row["state"] as string ?? Applied,
            row["last_problem"] is string { Length: > 0 } error ? error : null
        );
    }
}

using System.Data.Common;

namespace Ludo.Data;

/// <summary>Reads the table of a database that Play has evolved. It is never written to.</summary>
internal static class PlayHistory
{
    public const string TableName = "play_evolutions";

    /// <summary>Play's revisions, each in its file's own words if the two agree.</summary>
    public static List<Revision> Read(Database database, DbConnection connection, Table table, IReadOnlyList<Script> scripts)
    {
        var hasModules = table.Columns.Contains("module_key", database.Names);
        var rows = connection.Query(
            $"SELECT * FROM {table.Quoted} ORDER BY id",
            row => (Module: hasModules ? row["module_key"] as string : null, Revision: Revision.Read(row, database.Dialect.Syntax)));

        Script? FileOf(Revision revision) =>
            scripts.ElementAtOrDefault(revision.Number - 1) is { } script && revision.Ups.IsPlaysCopyOf(script.Ups) ? script : null;

        // Play 1 keeps its modules' scripts in the same table, and the application's under a name that may since have changed.
        var own = rows.GroupBy(row => row.Module, row => row.Revision)
            .OrderByDescending(module => module.Count(revision => FileOf(revision) is not null))
            .ThenByDescending(module => module.Key == database.Settings.Config["application.name"])
            .FirstOrDefault();
        return [.. own?.Select(revision => FileOf(revision) is { } script ? revision with { Ups = script.Ups } : revision) ?? []];
    }
}

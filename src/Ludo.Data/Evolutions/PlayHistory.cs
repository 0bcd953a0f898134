using System.Data.Common;
using Ludo.Data.Dialects;

namespace Ludo.Data;

/// <summary>Reads the table of a database that Play has evolved. It is never written to.</summary>
internal static class PlayHistory
{
    public const string TableName = "play_evolutions";

    /// <summary>Play's revisions, if it has a table. One that matches its file gets the file's text.</summary>
    public static List<Revision> Read(
        Database database,
        DbConnection connection,
        List<Table> tables,
        IReadOnlyList<Script> scripts
    )
    {
        var table = tables.Where(table => table.Name == TableName).MinBy(table => table.Schema is not null);
        if (table is null)
            return [];

        var hasModules = table.Columns.Contains("module_key", database.Dialect.IdentifierComparer);
        var rows = connection.Query($"SELECT * FROM {table.QuotedName} ORDER BY id", row =>
            (
                Module: hasModules ? row["module_key"] as string : null,
                Revision: Revision.Read(row, database.Dialect.Syntax)
            )
        );

        Script? FileOf(Revision revision) =>
            scripts.ElementAtOrDefault(revision.Number - 1) is { } script && revision.Ups.IsPlayCopyOf(script.Ups)
                ? script
                : null;

        // Play 1 keeps its modules' scripts in the same table. The application's are under its name, which may
        // have changed since.
        var own = rows.GroupBy(row => row.Module, row => row.Revision)
            .OrderByDescending(module => module.Count(revision => FileOf(revision) is not null))
            .ThenByDescending(module => module.Key == database.Settings.Config["application.name"])
            .FirstOrDefault();
        return
        [
            .. own?.Select(revision => FileOf(revision) is { } script ? revision with { Ups = script.Ups } : revision)
                ?? [],
        ];
    }
}

using System.Text.RegularExpressions;
using Ludo.Data.Dialects;
using Microsoft.Data.Sqlite;

namespace Ludo.Data;

/// <summary>Lets SQLite itself work out the schema that statements make, in memory.</summary>
/// <remarks>A rebuild needs the text of each trigger, which only SQLite gets right after a rename.</remarks>
internal sealed partial class SqliteSchemaReader : IDisposable
{
    private const string SchemaQuery = """
        SELECT name, sql FROM sqlite_master WHERE sql IS NOT NULL AND name NOT LIKE 'sqlite\_%' ESCAPE '\'
        ORDER BY type <> 'table', rowid
        """;

    private readonly List<string> forOtherTables = [];
    private readonly HashSet<string> standIns = [];
    private readonly Dialect dialect;
    private readonly bool keepsRows;

    /// <param name="dialect">SQLite's dialect.</param>
    /// <param name="keepsRows">Whether to run the statements that change rows as well.</param>
    public SqliteSchemaReader(Dialect dialect, bool keepsRows = false)
    {
        this.dialect = dialect;
        this.keepsRows = keepsRows;
        Connection.Open();
    }

    public SqliteConnection Connection { get; } = new("Data Source=:memory:");

    /// <summary>Runs a script, without the statements that could reach another file.</summary>
    /// <exception cref="LudoException">SQLite rejects a statement.</exception>
    public void Run(ScriptSection section)
    {
        // As in a real run, deletes cascade unless the script drops a table.
        var cascades = keepsRows && !section.Statements.Any(SqliteForeignKeys.MustBeOffFor);
        Connection.Execute($"PRAGMA foreign_keys = {(cascades ? "ON" : "OFF")}");
        foreach (var statement in section.Statements.Where(each => ChangesSchema(each) || IsWantedForRows(each)))
        {
            try
            {
                Execute(statement.Sql);
            }
            catch (Exception failure) when (failure is SqliteException or InvalidOperationException)
            {
                throw new LudoException(
                    DataDiagnostics.ScriptFailed,
                    $"On an empty SQLite database, this fails: {failure.Message} Correct it and try again.",
                    section.File,
                    statement.Line,
                    statement.Column,
                    failure
                );
            }
        }
    }

    public Schema Read()
    {
        var schema = new Schema(dialect);
        var reader = new SchemaReader(schema);
        forOtherTables.ForEach(reader.Read);

        // A script may have replaced such a table with one of its own.
        var created = Connection.Query(SchemaQuery, row => (Name: row.GetString(0), Sql: row.GetString(1)));
        schema.Tables.RemoveAll(table => created.Exists(each => schema.Names.Equals(each.Name, table.Name.Name)));
        created.ForEach(each => reader.Read(each.Sql));
        return schema;
    }

    public void Dispose() => Connection.Dispose();

    private static bool ChangesSchema(SqlStatement statement) =>
        statement.StartsWith("CREATE")
        || statement.StartsWith("ALTER")
        || statement.StartsWith("DROP")
        || statement.StartsWith("PRAGMA", "legacy_alter_table");

    private bool IsWantedForRows(SqlStatement statement) =>
        keepsRows && !statement.MayChangeSchema && !statement.BeginsTransaction && !statement.Commits;

    private void Execute(string sql)
    {
        try
        {
            Connection.Execute(sql);
        }
        catch (SqliteException failure) when (MissingTable().IsMatch(failure.Message))
        {
            forOtherTables.Add(sql);
        }
        catch (SqliteException failure)
        {
            if (!AddStandIn(failure.Message))
                throw;
            Execute(sql);
        }
    }

    // A schema may name a function or a collation that only the application's connections have.
    private bool AddStandIn(string error)
    {
        var missing = MissingRoutine().Match(error);
        if (!missing.Success || !standIns.Add(missing.Value))
            return false;

        var name = missing.Groups["name"].Value;
        object Refuse(object?[] arguments) => throw new InvalidOperationException($"no such function: {name}");

        if (missing.Groups["collation"].Success)
            Connection.CreateCollation(name, string.CompareOrdinal);
        else
            Connection.CreateFunction(name, Refuse, isDeterministic: true);
        return true;
    }

    [GeneratedRegex("no such (table|index|module)|unknown database")]
    private static partial Regex MissingTable();

    [GeneratedRegex(@"no such (function|(?<collation>collation sequence)): (?<name>\w+)")]
    private static partial Regex MissingRoutine();
}

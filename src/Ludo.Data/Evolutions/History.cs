using System.Data.Common;
using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using Ludo.Data.Dialects;

namespace Ludo.Data;

/// <summary>The record of the scripts that the application, or one module, has applied to a database.</summary>
/// <remarks>
/// Modules share a second table, with their name in one more column. A version of Ludo that knows only the first
/// table therefore never takes a module's revisions for the application's.
/// </remarks>
internal sealed class History
{
    public const string TableName = "ludo_evolutions";
    private const string ModuleTableName = "ludo_module_evolutions";
    private const int Format = 1;

    private readonly Database database;
    private readonly DbConnection connection;
    private readonly string? module;
    private readonly TimeProvider time;
    private readonly string name;
    private readonly string table;

    public History(Database database, DbConnection connection, string? module, TimeProvider time)
    {
        this.database = database;
        this.connection = connection;
        this.module = module;
        this.time = time;
        name = module is null ? TableName : ModuleTableName;

        // With its schema, since a script may change the default one, as a dump does.
        table = database.Dialect.QuoteName(database.GetDefaultSchema(connection), name);
    }

    public bool IsAmong(List<Table> tables) => tables.Exists(each => each.Schema is null && each.Name == name);

    public List<Revision> Read() =>
        module is null
            ? connection.Query($"SELECT * FROM {table} ORDER BY id", ReadRow)
            : connection.Query($"SELECT * FROM {table} WHERE module = @p0 ORDER BY id", ReadRow, module);

    /// <summary>Creates the table, with the revisions that the database has already.</summary>
    public void Create(IEnumerable<Revision> applied)
    {
        var text = database.Dialect.TextColumnType(isKey: false);
        var columns = $"""
            format integer NOT NULL, hash {text} NOT NULL, applied_at {text} NOT NULL,
            apply_script {text} NOT NULL, revert_script {text} NOT NULL, state {text} NOT NULL, last_problem {text}
            """;
        var moduleColumn = $"module {database.Dialect.TextColumnType(isKey: true)} NOT NULL";
        var create = module is null
            ? $"CREATE TABLE {table} (id integer PRIMARY KEY, {columns})"
            : $"CREATE TABLE {table} (id integer NOT NULL, {columns}, {moduleColumn}, PRIMARY KEY (module, id))";

        var isAtomic = database.Dialect.SupportsTransactionalSchemaChanges;
        if (!isAtomic)
            connection.Execute(create);
        database.RunInTransaction(connection, [], () =>
        {
            if (isAtomic)
                connection.Execute(create);
            foreach (var revision in applied)
                Add(revision);
        });
    }

    public void Add(Revision revision)
    {
        var hash = Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(revision.Ups.Text)));
        var appliedAt = time.GetUtcNow().ToString("yyyy-MM-dd'T'HH:mm:ss'Z'", CultureInfo.InvariantCulture);
        List<object?> values =
        [
            revision.Number,
            Format,
            hash,
            appliedAt,
            revision.Ups.Text,
            revision.Downs.Text,
            revision.State,
            revision.LastError,
        ];
        if (module is not null)
            values.Add(module);

        var parameters = string.Join(", ", values.Select((_, index) => $"@p{index}"));
        connection.Execute($"INSERT INTO {table} VALUES ({parameters})", [.. values]);
    }

    public void Replace(Revision revision)
    {
        Remove(revision.Number);
        Add(revision);
    }

    public void Remove(int number) => ChangeRow(number, $"DELETE FROM {table}");

    public void SetState(int number, string state) =>
        ChangeRow(number, $"UPDATE {table} SET state = @p0, last_problem = NULL", state);

    public void SetDowns(int number, ScriptSection downs) =>
        ChangeRow(number, $"UPDATE {table} SET revert_script = @p0", downs.Text);

    /// <summary>Stores why a script failed, if the connection still works.</summary>
    public void TrySetLastError(int number, string error)
    {
        var (sql, values) = ForRow(number, $"UPDATE {table} SET last_problem = @p0", [error]);
        connection.TryExecute(sql, values);
    }

    private Revision ReadRow(DbDataReader row)
    {
        if (Convert.ToInt32(row["format"], CultureInfo.InvariantCulture) <= Format)
            return Revision.Read(row, database.Dialect.Syntax);
        throw new LudoException(
            DataDiagnostics.NewerFormat,
            $"A newer version of Ludo has evolved the {database}. Upgrade this application's packages."
        );
    }

    private void ChangeRow(int number, string statement, params object?[] ownValues)
    {
        var (sql, values) = ForRow(number, statement, ownValues);
        connection.Execute(sql, values);
    }

    private (string Sql, object?[] Values) ForRow(int number, string statement, object?[] values)
    {
        var sql = $"{statement} WHERE id = @p{values.Length}";
        if (module is null)
            return (sql, [.. values, number]);
        return ($"{sql} AND module = @p{values.Length + 1}", [.. values, number, module]);
    }
}

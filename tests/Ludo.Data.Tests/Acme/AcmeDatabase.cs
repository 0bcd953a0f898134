using System.Data.Common;
using Ludo.Data.Dialects;
using Microsoft.Data.Sqlite;

public sealed class AcmeDatabase(Dialect dialect, DatabaseSettings settings) : Database(dialect, settings)
{
    public override string Location => Settings.Url["acme:".Length..];

    public override string ConnectionString => $"Data Source={Location};Pooling=False";

    protected override string ColumnsQuery =>
        """
            SELECT NULL, t.name, c.name FROM sqlite_master t, pragma_table_info(t.name) c
            WHERE t.type = 'table' AND t.name NOT LIKE 'sqlite%' ORDER BY t.name, c.cid
            """;

    protected override string ViewsQuery => "SELECT NULL, name FROM sqlite_master WHERE type = 'view'";

    protected override string IndexesQuery =>
        """
            SELECT NULL, i.tbl_name, i.name, (SELECT group_concat(name) FROM pragma_index_info(i.name))
            FROM sqlite_master i WHERE i.type = 'index'
            """;

    public override DbConnection CreateConnection(bool pooled) => new SqliteConnection(ConnectionString);

    public override Task<IAsyncDisposable?> TryLock(DbConnection connection, string name, CancellationToken token)
    {
        try
        {
            var path = $"{Location}.{Uri.EscapeDataString(name)}.lock";
            var file = File.Open(path, FileMode.OpenOrCreate, FileAccess.Write, FileShare.None);
            return Task.FromResult<IAsyncDisposable?>(file);
        }
        catch (IOException)
        {
            return Task.FromResult<IAsyncDisposable?>(null);
        }
    }

    // A transaction of this database already excludes all other writers.
    public override Task Lock(DbTransaction transaction, string name, CancellationToken token) => Task.CompletedTask;

    public override string GetErrorMessage(Exception exception) => $"Acme says: {exception.Message}";

    protected override async Task DeleteAllRows(
        DbTransaction transaction,
        IReadOnlyList<Table> tables,
        CancellationToken token
    )
    {
        var deletes = string.Concat(tables.Select(table => $"DELETE FROM {table.QuotedName};"));
        await using var command = transaction.Connection!.CreateCommand();
        command.Transaction = transaction;
        command.CommandText = $"PRAGMA defer_foreign_keys = ON; {deletes} DELETE FROM sqlite_sequence";
        await command.ExecuteNonQueryAsync(token);
    }
}

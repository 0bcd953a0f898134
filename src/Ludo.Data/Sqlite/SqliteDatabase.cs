using System.Data;
using System.Data.Common;
using System.Globalization;
using Microsoft.Data.Sqlite;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Diagnostics;

namespace Ludo.Data;

/// <summary>A SQLite file, with a write-ahead log, a busy timeout and foreign keys on.</summary>
internal sealed class SqliteDatabase : Database
{
    private const string OwnTables = @"sqlite_master t WHERE t.type = 'table' AND t.name NOT LIKE 'sqlite\_%' ESCAPE '\'";

    private static readonly string[] SyntaxErrors = ["syntax error", "unrecognized token", "incomplete input"];

    private readonly SqliteConnectionStringBuilder options;
    private readonly TemporaryFolder? owned;

    public SqliteDatabase(Dialect dialect, DatabaseSettings settings, SqliteConnectionStringBuilder options, bool isMemory, TemporaryFolder? owned)
        : base(dialect, settings)
    {
        // Asking for foreign keys costs a statement at each opening, which the bundled SQLite does not need.
        SQLitePCL.Batteries_V2.Init();
        if (SQLitePCL.raw.sqlite3_compileoption_used("DEFAULT_FOREIGN_KEYS") == 0) options.ForeignKeys ??= true;
        (this.options, this.owned, IsMemory, ConnectionString) = (options, owned, isMemory, options.ToString());
    }

    public override string Location => IsMemory ? "in memory" : Shown(options.DataSource);

    public override string ConnectionString { get; }

    public override bool IsMemory { get; }

    public override SemaphoreSlim WriterQueue { get; } = new(1);

    public override StringComparer Names => StringComparer.OrdinalIgnoreCase;

    public override string ColumnsQuery =>
        $"SELECT NULL, t.name, c.name FROM (SELECT t.name FROM {OwnTables}) t, pragma_table_xinfo(t.name) c ORDER BY t.name, c.cid";

    public override string ViewsQuery => "SELECT NULL, name FROM sqlite_master WHERE type = 'view' ORDER BY name";

    public override string IndexesQuery => $"""
        SELECT NULL, t.name, i.name, (SELECT group_concat(name, ',') FROM pragma_index_info(i.name))
        FROM (SELECT t.name FROM {OwnTables}) t, pragma_index_list(t.name) i
        """;

    public override DbConnection CreateConnection(bool pooled) => Connect(pooled ? ConnectionString : ConnectionString + ";Pooling=False");

    /// <summary>A closed connection that will wait for a lock, and not poll for it.</summary>
    public static DbConnection Connect(string connectionString)
    {
        var connection = new SqliteConnection(connectionString);
        connection.StateChange += WaitWhenBusy;
        return connection;
    }

    public override void Configure(DbContextOptionsBuilder options)
    {
        base.Configure(options);
        options.AddInterceptors(new BusyTimeout());
    }

    public override string Explain(Exception failure) => failure is SqliteException && failure.Message.Split(": ", 2) is [_, ['\'', .. var own, '\'', '.']]
        ? own + "."
        : base.Explain(failure);

    public override int? OffsetOf(Exception failure, DbConnection connection, string sql) =>
        failure is SqliteException ? SqliteErrorOffset.Of((SqliteConnection)connection, sql) : null;

    public override bool IsSyntaxError(Exception failure) =>
        SyntaxErrors.Any(words => failure.Message.Contains(words, StringComparison.Ordinal));

    public override Database CreateStandIn()
    {
        var folder = new TemporaryFolder();
        var own = new SqliteConnectionStringBuilder { DataSource = Path.Combine(folder.Path, "trial.sqlite"), ForeignKeys = options.ForeignKeys };
        return new SqliteDatabase(Dialect, Settings, own, isMemory: true, folder);
    }

    // SQLite's own locks end with each transaction, and scripts have one each.
    public override IDisposable? TryLock(DbConnection connection)
    {
        var path = options.DataSource + "-lock";
        try
        {
            return File.Open(path, FileMode.OpenOrCreate, FileAccess.Write, FileShare.None);
        }
        catch (IOException) when (File.Exists(path))
        {
            return null;
        }
    }

    // With foreign keys on, DROP TABLE first deletes the rows, and ON DELETE CASCADE takes other tables' with them. The pragma that
    // prevents it does nothing inside a transaction. So this follows SQLite's own recipe: off before, and a check before the commit.
    public override void Atomically(DbConnection connection, IReadOnlyList<SqlStatement> statements, Action run)
    {
        var suspends = options.ForeignKeys != false && statements.Any(statement => statement.StartsWith("DROP", "TABLE") || TurnsForeignKeysOff(statement));
        if (suspends) connection.Execute("PRAGMA foreign_keys = OFF");
        connection.InTransaction("BEGIN IMMEDIATE", () =>
        {
            var before = suspends ? Orphans(connection) : null;
            run();
            var after = before is null ? null : Orphans(connection);
            if (after?.Count > before?.Count)
            {
                var (table, parent) = after.Except(before).Concat(after).First();
                throw new SqliteException(
                    $"rows of {table} would be left without the rows of {parent} that they refer to. While a script drops a table, "
                    + $"nothing cascades: delete those rows of {table} in the script, or drop {table} too", 0);
            }
        });
    }

    public override void Reset(DbConnection connection) => connection.Execute($"PRAGMA foreign_keys = {(options.ForeignKeys != false ? "ON" : "OFF")}");

    public override string? BackUp(DbConnection connection, DateTimeOffset now)
    {
        if (IsMemory) return null;
        var stem = string.Create(CultureInfo.InvariantCulture, $"{options.DataSource}-{now.UtcDateTime:yyyyMMdd-HHmmss}");
        var path = Enumerable.Range(1, int.MaxValue - 1).Select(count => count == 1 ? $"{stem}.bak" : $"{stem}-{count}.bak").First(name => !File.Exists(name));
        connection.Execute("VACUUM INTO @p0", path);
        if (!OperatingSystem.IsWindows()) File.SetUnixFileMode(path, File.GetUnixFileMode(options.DataSource));
        return Shown(path);
    }

    /// <summary>Does some work on this database emptied of everything, and puts everything back if that fails.</summary>
    public void FromEmpty(DbConnection connection, Action work)
    {
        using SqliteConnection kept = new("Data Source=:memory:"), blank = new("Data Source=:memory:");
        var own = (SqliteConnection)connection;
        kept.Open();
        blank.Open();
        own.BackupDatabase(kept);
        blank.BackupDatabase(own);
        try
        {
            Reset(own);
            work();
        }
        catch
        {
            kept.BackupDatabase(own);
            throw;
        }
    }

    public override async Task Empty(DbTransaction transaction, IReadOnlyList<Table> tables)
    {
        var kinds = transaction.Connection!.Query("SELECT type, name FROM pragma_table_list", row => (Kind: row.GetString(0), Name: row.GetString(1)))
            .ToLookup(table => table.Kind, table => table.Name);
        var plain = tables.Where(table => kinds["table"].Contains(table.Name)).ToList();

        // Twice, since a trigger may write to a table that has been emptied already.
        await transaction.Execute("PRAGMA defer_foreign_keys = ON");
        foreach (var table in plain.Concat(plain)) await transaction.Execute($"DELETE FROM {table.Quoted}");

        // A virtual table keeps its data in shadow tables, and is ruined if they are written to. A search index with no text of its own has a command.
        foreach (var table in tables.Where(table => kinds["virtual"].Contains(table.Name)))
        {
            bool Keeps(string part) => kinds["shadow"].Contains($"{table.Name}_{part}");
            if (Keeps("config") && !Keeps("content")) await transaction.Execute($"INSERT INTO {table.Quoted} ({table.Quoted}) VALUES ('delete-all')");
            else if (Keeps("content") || Keeps("node")) await transaction.Execute($"DELETE FROM {table.Quoted}");
        }

        if (transaction.Connection!.Scalar("SELECT 1 FROM sqlite_master WHERE name = 'sqlite_sequence'") is null) return;
        foreach (var table in tables) await transaction.Execute("DELETE FROM sqlite_sequence WHERE name = @p0", table.Name);
    }

    public override void Dispose()
    {
        using (var any = new SqliteConnection(ConnectionString)) SqliteConnection.ClearPool(any);
        owned?.Dispose();
    }

    protected override void Open(DbConnection connection)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(options.DataSource)!);
        connection.Open();
        if (options.Mode != SqliteOpenMode.ReadOnly) connection.Execute("PRAGMA journal_mode = WAL");
        if (IsMemory) connection.Execute("PRAGMA synchronous = OFF");
    }

    // Left to itself the driver tries again only every 150 ms.
    private static void WaitWhenBusy(object sender, StateChangeEventArgs change)
    {
        if (change.CurrentState != ConnectionState.Open) return;
        var connection = (SqliteConnection)sender;
        SQLitePCL.raw.sqlite3_busy_timeout(connection.Handle, (int)Math.Min(connection.DefaultTimeout * 1000L, int.MaxValue));
    }

    private static bool TurnsForeignKeysOff(SqlStatement statement) => statement.StartsWith("PRAGMA") && statement.Has("foreign_keys")
        && statement.Code.Any(token => token.Text.Trim('\'', '"').ToUpperInvariant() is "OFF" or "NO" or "FALSE" or "0");

    // Null when a foreign key names no unique key, which keeps SQLite from checking any.
    private static List<(string Table, string Parent)>? Orphans(DbConnection connection)
    {
        try
        {
            return connection.Query("PRAGMA foreign_key_check", row => (row.GetString(0), row.GetString(2)));
        }
        catch (SqliteException failure) when (failure.Message.Contains("foreign key mismatch", StringComparison.Ordinal))
        {
            return null;
        }
    }

    private string Shown(string path) =>
        Path.GetRelativePath(Settings.Environment.RootPath, path) is var near && !near.StartsWith("..", StringComparison.Ordinal)
            ? near.Replace('\\', '/')
            : path;

    private sealed class BusyTimeout : DbConnectionInterceptor
    {
        public override DbConnection ConnectionCreated(ConnectionCreatedEventData eventData, DbConnection result)
        {
            result.StateChange += WaitWhenBusy;
            return result;
        }
    }
}

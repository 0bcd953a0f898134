using System.Collections.Concurrent;
using System.Data.Common;
using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using Ludo.Data.Dialects;
using Microsoft.Data.Sqlite;

namespace Ludo.Data;

/// <summary>A SQLite file, with a write-ahead log, a queue for its writers and foreign keys on.</summary>
internal sealed partial class SqliteDatabase : Database, IDatabaseFile
{
    private readonly SqliteConnectionStringBuilder options;
    private readonly TemporaryFolder? ownedFolder;
    private readonly ConcurrentDictionary<string, WriterQueue> writerQueues = [];

    public SqliteDatabase(
        Dialect dialect,
        DatabaseSettings settings,
        SqliteConnectionStringBuilder options,
        bool isTemporary,
        TemporaryFolder? ownedFolder
    )
        : base(dialect, settings)
    {
        // Asking for foreign keys costs a statement at each opening, which the bundled SQLite does not need.
        SQLitePCL.Batteries_V2.Init();
        if (SQLitePCL.raw.sqlite3_compileoption_used("DEFAULT_FOREIGN_KEYS") == 0)
            options.ForeignKeys ??= true;
        this.options = options;
        this.ownedFolder = ownedFolder;
        IsTemporary = isTemporary;
        ConnectionString = options.ToString();
    }

    public override string Location => IsTemporary ? "in memory" : DisplayPath(options.DataSource);

    public override string ConnectionString { get; }

    public override bool IsTemporary { get; }

    public TimeIndexes TimeIndexes => field ??= new TimeIndexes(this);

    internal override IDatabaseFile ManagedFile => this;

    internal override bool QueuesWriters => true;

    private bool EnforcesForeignKeys => options.ForeignKeys != false;

    public override DbConnection CreateConnection(bool pooled) =>
        CreateConnection(pooled ? ConnectionString : ConnectionString + ";Pooling=False");

    /// <summary>
    /// An application may point a context at another file, whose writers then have a queue of their own.
    /// </summary>
    public SqliteConnection CreateConnection(string connectionString)
    {
        var file =
            connectionString == ConnectionString
                ? options.DataSource
                : new SqliteConnectionStringBuilder(connectionString).DataSource;
        return new QueuedConnection(connectionString, writerQueues.GetOrAdd(file, _ => new WriterQueue(this)));
    }

    // SQLite's own locks end with each transaction, so this one is a file.
    public override Task<IAsyncDisposable?> TryLock(
        DbConnection connection,
        string name,
        CancellationToken cancellationToken = default
    )
    {
        var suffix =
            name == History.TableName
                ? ""
                : "-" + Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(name)), 0, 8);
        var path = $"{options.DataSource}-lock{suffix}";
        try
        {
            return Task.FromResult<IAsyncDisposable?>(
                File.Open(path, FileMode.OpenOrCreate, FileAccess.Write, FileShare.None)
            );
        }
        catch (IOException) when (File.Exists(path))
        {
            return Task.FromResult<IAsyncDisposable?>(null);
        }
    }

    // The driver begins each transaction with BEGIN IMMEDIATE, which excludes all other writers.
    public override Task Lock(DbTransaction transaction, string name, CancellationToken cancellationToken = default) =>
        Task.CompletedTask;

    // The driver's message is "SQLite Error 1: 'no such table: note'."
    public override string GetErrorMessage(Exception exception) =>
        exception is SqliteException && exception.Message.Split(": ", 2) is [_, ['\'', .. var message, '\'', '.']]
            ? message + "."
            : base.GetErrorMessage(exception);

    public override DatabaseErrorKind GetErrorKind(Exception exception)
    {
        bool Says(string words) => exception.Message.Contains(words, StringComparison.Ordinal);

        if (Says("syntax error"))
            return DatabaseErrorKind.UnexpectedToken;
        if (Says("unrecognized token") || Says("incomplete input"))
            return DatabaseErrorKind.InvalidSyntax;
        if (Says("inside a transaction") || Says("within a transaction"))
            return DatabaseErrorKind.NotAllowedInTransaction;
        return DatabaseErrorKind.Other;
    }

    public Database CreateScratchDatabase()
    {
        var folder = new TemporaryFolder();
        var scratch = new SqliteConnectionStringBuilder
        {
            DataSource = Path.Combine(folder.Path, "trial.sqlite"),
            ForeignKeys = options.ForeignKeys,
        };
        return new SqliteDatabase(Dialect, Settings, scratch, isTemporary: true, folder);
    }

    public bool ReachesOtherFiles(SqlStatement statement) =>
        statement.StartsWith("ATTACH") || (statement.StartsWith("VACUUM") && statement.Contains("INTO"));

    public string? BackUp(DbConnection connection, DateTimeOffset now)
    {
        if (IsTemporary)
            return null;
        var stem = string.Create(
            CultureInfo.InvariantCulture,
            $"{options.DataSource}-{now.UtcDateTime:yyyyMMdd-HHmmss}"
        );
        var path = $"{stem}.bak";
        for (var count = 2; File.Exists(path); count++)
            path = $"{stem}-{count}.bak";

        connection.Execute("VACUUM INTO @p0", path);
        if (!OperatingSystem.IsWindows())
            File.SetUnixFileMode(path, File.GetUnixFileMode(options.DataSource));
        return DisplayPath(path);
    }

    public void Rebuild(DbConnection connection, Action build)
    {
        using var backup = new SqliteConnection("Data Source=:memory:");
        using var empty = new SqliteConnection("Data Source=:memory:");
        var target = (SqliteConnection)connection;
        backup.Open();
        empty.Open();
        target.BackupDatabase(backup);
        empty.BackupDatabase(target);
        try
        {
            ResetSession(target);
            build();
        }
        catch
        {
            backup.BackupDatabase(target);
            throw;
        }
    }

    protected internal override ConstraintError? ReadConstraintError(DbException exception) =>
        SqliteConstraintErrors.Read(GetErrorMessage(exception));

    protected internal override int? GetErrorOffset(Exception exception, DbConnection connection, string sql) =>
        exception is SqliteException ? SqliteErrorOffset.Of((SqliteConnection)connection, sql) : null;

    protected internal override void RunInTransaction(
        DbConnection connection,
        IReadOnlyList<SqlStatement> statements,
        Action run
    )
    {
        if (EnforcesForeignKeys && statements.Any(SqliteForeignKeys.MustBeOffFor))
            SqliteForeignKeys.RunWithDeferredCheck(connection, run);
        else
            connection.InTransaction("BEGIN IMMEDIATE", run);
    }

    protected internal override void ResetSession(DbConnection connection) =>
        connection.Execute($"PRAGMA foreign_keys = {(EnforcesForeignKeys ? "ON" : "OFF")}");

    protected internal override async Task DeleteAllRows(
        DbTransaction transaction,
        IReadOnlyList<Table> tables,
        CancellationToken cancellationToken
    )
    {
        Task Execute(string sql, params object?[] values) => transaction.ExecuteAsync(sql, cancellationToken, values);

        var connection = transaction.Connection!;
        var kinds = connection
            .Query("SELECT type, name FROM pragma_table_list", row => (Kind: row.GetString(0), Name: row.GetString(1)))
            .ToLookup(table => table.Kind, table => table.Name);
        var ordinary = tables.Where(table => kinds["table"].Contains(table.Name)).ToList();

        // Twice, since a trigger may write to a table that has been emptied already.
        await Execute("PRAGMA defer_foreign_keys = ON");
        foreach (var table in ordinary.Concat(ordinary))
            await Execute($"DELETE FROM {table.QuotedName}");

        // A virtual table keeps its data in shadow tables, and is corrupted if they are written to directly.
        // A full-text index with no content of its own is emptied by a command.
        foreach (var table in tables.Where(table => kinds["virtual"].Contains(table.Name)))
        {
            bool HasShadow(string suffix) => kinds["shadow"].Contains($"{table.Name}_{suffix}");
            if (HasShadow("config") && !HasShadow("content"))
                await Execute($"INSERT INTO {table.QuotedName} ({table.QuotedName}) VALUES ('delete-all')");
            else if (HasShadow("content") || HasShadow("node"))
                await Execute($"DELETE FROM {table.QuotedName}");
        }

        if (connection.Scalar("SELECT 1 FROM sqlite_master WHERE name = 'sqlite_sequence'") is null)
            return;
        foreach (var table in tables)
            await Execute("DELETE FROM sqlite_sequence WHERE name = @p0", table.Name);
    }

    protected override void Open(DbConnection connection)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(options.DataSource)!);
        connection.Open();
        if (options.Mode != SqliteOpenMode.ReadOnly)
            connection.Execute("PRAGMA journal_mode = WAL");
        if (IsTemporary)
            connection.Execute("PRAGMA synchronous = OFF");
    }

    protected override void Dispose(bool disposing)
    {
        using (var pooled = new SqliteConnection(ConnectionString))
            SqliteConnection.ClearPool(pooled);
        ownedFolder?.Dispose();
        base.Dispose(disposing);
    }

    private string DisplayPath(string path)
    {
        var relative = Path.GetRelativePath(Settings.Environment.RootPath, path);
        return relative.StartsWith("..", StringComparison.Ordinal) ? path : relative.Replace('\\', '/');
    }
}

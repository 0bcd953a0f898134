using System.Data.Common;
using System.Net.Sockets;
using Microsoft.EntityFrameworkCore;

namespace Ludo.Data;

/// <summary>One of the application's databases, and all that its kind does in its own way.</summary>
internal abstract class Database(Dialect dialect, DatabaseSettings settings) : IDisposable
{
    public Dialect Dialect => dialect;

    public DatabaseSettings Settings => settings;

    public string Name => settings.Name;

    /// <summary>Where it is, for messages. It holds no password.</summary>
    public abstract string Location { get; }

    /// <summary>That of the pool which requests use.</summary>
    public abstract string ConnectionString { get; }

    /// <summary>Whether it ends with the application, so that nothing in it is precious.</summary>
    public virtual bool IsMemory => false;

    /// <summary>Where transactions wait for their turn without a thread, if the database takes one writer at a time.</summary>
    public virtual SemaphoreSlim? WriterQueue => null;

    /// <summary>How the names of tables and columns compare.</summary>
    public abstract StringComparer Names { get; }

    /// <summary>A query for the schema (null if it is the connection's own), table and name of each column, in their order.</summary>
    public abstract string ColumnsQuery { get; }

    /// <summary>A query for the schema (null if it is the connection's own) and name of each view.</summary>
    public abstract string ViewsQuery { get; }

    /// <summary>A query for the schema, table, name and comma-separated columns of each index.</summary>
    public abstract string IndexesQuery { get; }

    public override string ToString() => $"database '{Name}' ({Location})";

    /// <summary>A connection that is not open yet.</summary>
    public abstract DbConnection CreateConnection(bool pooled);

    public virtual void Configure(DbContextOptionsBuilder options) => dialect.UseProvider(options, ConnectionString);

    /// <summary>Opens a connection outside the pool, so that whatever a script does to it ends with it.</summary>
    /// <exception cref="LudoException">The database cannot be reached.</exception>
    public DbConnection OpenAlone()
    {
        var connection = CreateConnection(pooled: false);
        try
        {
            Open(connection);
            return connection;
        }
        catch (Exception failure) when (failure is DbException or IOException or UnauthorizedAccessException or TimeoutException or SocketException)
        {
            connection.Dispose();
            throw new LudoException(
                DataProblems.Unreachable,
                $"The {this} cannot be opened: {Explain(failure)} Check that it is there and that {settings.Key} is right.",
                innerException: failure);
        }
    }

    /// <summary>The database's own message, as whole sentences.</summary>
    public virtual string Explain(Exception failure) => failure.Message.TrimEnd('.') + ".";

    /// <summary>Where in a statement's text the database stopped, if it says. Ask before the connection is used again.</summary>
    public virtual int? OffsetOf(Exception failure, DbConnection connection, string sql) => null;

    /// <summary>Whether a statement would fail on any database of this kind, whatever that holds.</summary>
    public virtual bool IsSyntaxError(Exception failure) => false;

    /// <summary>An empty database of the same kind, if one can be had without a server.</summary>
    public virtual Database? CreateStandIn() => null;

    /// <summary>Takes the lock that lets one process at a time evolve the database, or gives null if another has it. A process that dies loses it.</summary>
    public abstract IDisposable? TryLock(DbConnection connection);

    /// <summary>A table's name in a form that a script's own settings cannot redirect.</summary>
    public virtual string Qualify(DbConnection connection, string table) => table;

    /// <summary>Runs some statements, with <paramref name="run"/>, so that all of them take effect or none.</summary>
    public abstract void Atomically(DbConnection connection, IReadOnlyList<SqlStatement> statements, Action run);

    /// <summary>A command that sends a statement as it is written, with no time limit.</summary>
    public virtual DbCommand CommandFor(DbConnection connection, SqlStatement statement) => connection.Command(statement.Sql);

    /// <summary>Undoes what a script set for its connection, so that the next one starts as it would in another run.</summary>
    public abstract void Reset(DbConnection connection);

    /// <summary>Has the driver learn the database's types anew, if it keeps them for as long as the process lasts.</summary>
    public virtual void ReloadTypes(DbConnection alone)
    {
    }

    /// <summary>Copies the database, if that is Ludo's to do, and gives the copy's path.</summary>
    public virtual string? BackUp(DbConnection connection, DateTimeOffset now) => null;

    /// <summary>Fails if a commit would not keep the transaction's work.</summary>
    public virtual Task CheckBeforeCommit(DbTransaction transaction) => Task.CompletedTask;

    /// <summary>Keeps other nodes from loading their first data until the transaction ends.</summary>
    public virtual Task LockForFixtures(DbTransaction transaction) => Task.CompletedTask;

    /// <summary>Makes generated keys continue above one that was given by hand.</summary>
    public virtual Task SkipUsedKeys(DbTransaction transaction, string quotedTable, string column) => Task.CompletedTask;

    /// <summary>Deletes every row of these tables whatever refers to it, and starts their generated keys again.</summary>
    public abstract Task Empty(DbTransaction transaction, IReadOnlyList<Table> tables);

    public abstract void Dispose();

    protected virtual void Open(DbConnection connection) => connection.Open();
}

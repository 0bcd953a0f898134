using System.Data.Common;
using System.Net.Sockets;
using Microsoft.EntityFrameworkCore;

namespace Ludo.Data.Dialects;

/// <summary>One of the application's databases: its connections, schema, locks and errors.</summary>
/// <remarks>All requests share it. Ludo's own SQL names its parameters <c>@p0</c>, <c>@p1</c> and so on.</remarks>
/// <param name="dialect">The dialect that created it.</param>
/// <param name="settings">Its settings.</param>
public abstract partial class Database(Dialect dialect, DatabaseSettings settings) : IDisposable
{
    /// <summary>The dialect that created it.</summary>
    public Dialect Dialect => dialect;

    /// <summary>Its settings.</summary>
    public DatabaseSettings Settings => settings;

    /// <summary>Its name in the conf, such as <c>default</c>.</summary>
    public string Name => settings.Name;

    /// <summary>Where it is, for messages. It must not contain a password.</summary>
    public abstract string Location { get; }

    /// <summary>The connection string of the pool that requests use.</summary>
    public abstract string ConnectionString { get; }

    /// <summary>Whether it is deleted when the application stops. Its evolutions then run without approval.</summary>
    public virtual bool IsTemporary => false;

    /// <summary>
    /// A query for the table and name of each column of the constraint or index <c>@p0</c>, in order.
    /// </summary>
    /// <remarks>It is used for a rule whose name is not the one in EF Core's model.</remarks>
    protected internal virtual string? ConstraintColumnsQuery => null;

    /// <summary>What Ludo can do with the database's file, if it manages one.</summary>
    internal virtual IDatabaseFile? ManagedFile => null;

    /// <summary>Creates a connection that is not open yet.</summary>
    /// <param name="pooled">False for a connection of its own, whose session ends when it is closed.</param>
    public abstract DbConnection CreateConnection(bool pooled);

    /// <summary>Opens a connection from the pool, with its session prepared. The caller disposes of it.</summary>
    public virtual Task<DbConnection> OpenPooled(CancellationToken cancellationToken = default) =>
        CreateConnection(pooled: true).OpenOrDispose(cancellationToken);

    /// <summary>Opens a connection outside the pool, so that its locks and session settings end with it.</summary>
    /// <exception cref="LudoException">The database cannot be reached.</exception>
    public DbConnection OpenUnpooled()
    {
        var connection = CreateConnection(pooled: false);
        try
        {
            Open(connection);
            return connection;
        }
        catch (Exception failure)
            when (failure
                    is DbException
                        or IOException
                        or UnauthorizedAccessException
                        or TimeoutException
                        or SocketException
            )
        {
            connection.Dispose();
            var fix = settings.UrlKey is null
                ? "Check its permissions."
                : $"Check that it is there and that {settings.UrlKey} is right.";
            throw new LudoException(
                DataDiagnostics.Unreachable,
                $"The {this} cannot be opened: {GetErrorMessage(failure)} {fix}",
                innerException: failure
            );
        }
    }

    /// <summary>Takes a named lock that excludes other connections and processes, without waiting.</summary>
    /// <remarks>The lock must outlast transactions, and must be released if its process dies.</remarks>
    /// <param name="connection">An unpooled connection, which stays open while the lock is held.</param>
    /// <param name="name">The lock's name: a word, optionally followed by a slash and any text.</param>
    /// <param name="cancellationToken">Cancels the attempt.</param>
    /// <returns>An object that releases the lock, or null if the lock is held by someone else.</returns>
    public abstract Task<IAsyncDisposable?> TryLock(
        DbConnection connection,
        string name,
        CancellationToken cancellationToken = default
    );

    /// <summary>Waits for a named lock, and holds it until the transaction ends.</summary>
    /// <remarks>It may do nothing if a transaction already excludes all other writers.</remarks>
    public abstract Task Lock(DbTransaction transaction, string name, CancellationToken cancellationToken = default);

    /// <summary>Tells the processes that listen to a channel. It may be lost, so they must also poll.</summary>
    /// <remarks>The default does nothing.</remarks>
    /// <param name="channel">A name in lower-case letters and underscores.</param>
    /// <param name="message">A short text.</param>
    /// <param name="cancellationToken">Cancels the sending.</param>
    public virtual Task Notify(string channel, string message, CancellationToken cancellationToken = default) =>
        Task.CompletedTask;

    /// <summary>
    /// Receives what <see cref="Notify"/> sends, until the token is cancelled or the connection fails.
    /// </summary>
    /// <remarks>The default returns at once, which says that the database cannot do it.</remarks>
    public virtual Task Listen(string channel, Action<string> receive, CancellationToken cancellationToken = default) =>
        Task.CompletedTask;

    /// <summary>The database's message for an error, as whole sentences.</summary>
    public virtual string GetErrorMessage(Exception exception) => exception.Message.TrimEnd('.') + ".";

    /// <summary>Classifies an exception of the driver.</summary>
    public virtual DatabaseErrorKind GetErrorKind(Exception exception) => DatabaseErrorKind.Other;

    /// <summary>Its name and location, as messages show them.</summary>
    public sealed override string ToString() => $"database '{Name}' ({Location})";

    /// <summary>Closes its pool, and deletes it if it is temporary.</summary>
    public void Dispose()
    {
        Dispose(disposing: true);
        GC.SuppressFinalize(this);
    }

    /// <summary>Points a context at this database. The default calls <see cref="Dialect.UseProvider"/>.</summary>
    protected internal virtual void Configure(DbContextOptionsBuilder options) =>
        dialect.UseProvider(options, ConnectionString);

    /// <summary>The index in <paramref name="sql"/> at which an error was found, if the database reports it.</summary>
    /// <remarks>It is called before the connection is used again.</remarks>
    protected internal virtual int? GetErrorOffset(Exception exception, DbConnection connection, string sql) => null;

    /// <summary>Reads the error for a broken unique rule or foreign key. Any other error gives null.</summary>
    protected internal virtual ConstraintError? ReadConstraintError(DbException exception) => null;

    /// <summary>Creates a command that sends a script's statement exactly as it is written.</summary>
    protected internal virtual DbCommand CreateCommand(DbConnection connection, SqlStatement statement) =>
        connection.Command(statement.Sql);

    /// <summary>Throws the driver's exception if a statement cannot be parsed, without running it.</summary>
    /// <remarks>Where Downs cannot be rolled back, this keeps a typing error in the Ups from costing data.</remarks>
    protected internal virtual void CheckSyntax(DbConnection connection, SqlStatement statement) { }

    /// <summary>Calls <paramref name="run"/> between BEGIN and COMMIT, and rolls back if it fails.</summary>
    /// <param name="connection">An unpooled connection.</param>
    /// <param name="statements">The script's statements that <paramref name="run"/> will send.</param>
    /// <param name="run">Sends them, and updates the history.</param>
    protected internal virtual void RunInTransaction(
        DbConnection connection,
        IReadOnlyList<SqlStatement> statements,
        Action run
    ) => connection.InTransaction("BEGIN", run);

    /// <summary>Undoes the session settings that a script changed, and keeps the session's locks.</summary>
    protected internal virtual void ResetSession(DbConnection connection) { }

    /// <summary>Clears what the driver has cached about the schema. It is called in dev, after evolutions.</summary>
    protected internal virtual void ClearSchemaCache(DbConnection connection) { }

    /// <summary>Makes a column's generated keys continue above those that fixtures inserted.</summary>
    protected internal virtual Task SkipUsedKeys(
        DbTransaction transaction,
        string quotedTable,
        string column,
        CancellationToken cancellationToken
    ) => Task.CompletedTask;

    /// <summary>Deletes every row of these tables despite foreign keys, and restarts their generated keys.</summary>
    protected internal abstract Task DeleteAllRows(
        DbTransaction transaction,
        IReadOnlyList<Table> tables,
        CancellationToken cancellationToken
    );

    /// <summary>Restarts the generated keys of emptied tables, where that cannot be done in a transaction.</summary>
    /// <remarks>It is called once the transaction of <see cref="DeleteAllRows"/> has committed.</remarks>
    protected internal virtual Task RestartKeys(IReadOnlyList<Table> tables, CancellationToken cancellationToken) =>
        Task.CompletedTask;

    /// <summary>Opens and prepares an unpooled connection. Ludo opens one at start, before any other.</summary>
    protected virtual void Open(DbConnection connection) => connection.Open();

    /// <summary>Releases what the database holds.</summary>
    protected virtual void Dispose(bool disposing) { }
}

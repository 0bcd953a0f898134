using System.Collections.Concurrent;
using System.Data.Common;
using Ludo.Data.Dialects;
using Microsoft.EntityFrameworkCore.Diagnostics;

namespace Ludo.Data;

/// <summary>Ends a statement that waits for a lock of the transaction that started it, as in an awaited job.</summary>
/// <remarks>The server sees no deadlock, since one half of the circle is an <c>await</c>.</remarks>
internal sealed class SelfDeadlockDetector(Database database) : DbCommandInterceptor
{
    /// <summary>Long enough for a transaction that started the work without awaiting it to end.</summary>
    public static readonly TimeSpan Patience = TimeSpan.FromSeconds(2);

    private readonly ConcurrentDictionary<DbCommand, Watch> watches = [];

    public override ValueTask<InterceptionResult<DbDataReader>> ReaderExecutingAsync(
        DbCommand command,
        CommandEventData eventData,
        InterceptionResult<DbDataReader> result,
        CancellationToken cancellationToken = default
    ) => new(Start(command, result));

    public override ValueTask<InterceptionResult<int>> NonQueryExecutingAsync(
        DbCommand command,
        CommandEventData eventData,
        InterceptionResult<int> result,
        CancellationToken cancellationToken = default
    ) => new(Start(command, result));

    public override InterceptionResult<DbDataReader> ReaderExecuting(
        DbCommand command,
        CommandEventData eventData,
        InterceptionResult<DbDataReader> result
    ) => Start(command, result);

    public override InterceptionResult<int> NonQueryExecuting(
        DbCommand command,
        CommandEventData eventData,
        InterceptionResult<int> result
    ) => Start(command, result);

    public override int NonQueryExecuted(DbCommand command, CommandExecutedEventData eventData, int result) =>
        Stop(command, result);

    public override ValueTask<int> NonQueryExecutedAsync(
        DbCommand command,
        CommandExecutedEventData eventData,
        int result,
        CancellationToken cancellationToken = default
    ) => new(Stop(command, result));

    public override DbDataReader ReaderExecuted(
        DbCommand command,
        CommandExecutedEventData eventData,
        DbDataReader result
    ) => Stop(command, result);

    public override ValueTask<DbDataReader> ReaderExecutedAsync(
        DbCommand command,
        CommandExecutedEventData eventData,
        DbDataReader result,
        CancellationToken cancellationToken = default
    ) => new(Stop(command, result));

    public override void CommandFailed(DbCommand command, CommandErrorEventData eventData) => Explain(command);

    public override Task CommandFailedAsync(
        DbCommand command,
        CommandErrorEventData eventData,
        CancellationToken cancellationToken = default
    ) => Explain(command);

    public override void CommandCanceled(DbCommand command, CommandEndEventData eventData) => Explain(command);

    public override Task CommandCanceledAsync(
        DbCommand command,
        CommandEndEventData eventData,
        CancellationToken cancellationToken = default
    ) => Explain(command);

    private T Start<T>(DbCommand command, T result)
    {
        if (database.IsInsideTransaction && database.EnclosingConnections.Any(other => other != command.Connection))
        {
            var watch = new Watch();
            watches[command] = watch;
            _ = CancelIfBlocked(command, watch);
        }

        return result;
    }

    private T Stop<T>(DbCommand command, T result)
    {
        if (watches.TryRemove(command, out var watch))
            watch.Finished.TrySetResult();
        return result;
    }

    private Task Explain(DbCommand command)
    {
        var wasBlocked = watches.TryGetValue(command, out var watch) && watch.IsBlocked;
        if (!Stop(command, wasBlocked))
            return Task.CompletedTask;
        throw new LudoException(
            DataDiagnostics.WaitsForItself,
            $"A row of the {database} is locked by the transaction that started this code. A job and another scope "
                + "are outside that transaction. Enqueue the job, or start the work with ITransactions.AfterCommit."
        );
    }

    private async Task CancelIfBlocked(DbCommand command, Watch watch)
    {
        var finished = watch.Finished.Task;
        await finished.WaitAsync(Patience).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        try
        {
            foreach (var holder in database.EnclosingConnections)
            {
                if (finished.IsCompleted || command.Connection is not { } waiter)
                    return;
                if (!await database.IsBlockedBy(waiter, holder, CancellationToken.None) || finished.IsCompleted)
                    continue;
                watch.IsBlocked = true;
                command.Cancel();
                return;
            }
        }
        catch (Exception failure) when (failure is DbException or InvalidOperationException)
        {
            // The user may not see the server's locks, or a connection has closed. The command's timeout still holds.
        }
    }

    private sealed class Watch
    {
        public TaskCompletionSource Finished { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

        public bool IsBlocked { get; set; }
    }
}

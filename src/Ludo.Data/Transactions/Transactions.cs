using System.Data.Common;
using Microsoft.Extensions.Logging;
using Database = Ludo.Data.Dialects.Database;

namespace Ludo.Data;

/// <summary>The open transactions of one service scope.</summary>
internal sealed partial class Transactions(
    IServiceProvider scope,
    Databases databases,
    Contexts contexts,
    ILoggerFactory logs
) : ITransactions
{
    private readonly Dictionary<Database, SharedTransaction> open = [];

    public DbTransaction? Current(string database = Databases.Default) => Find(database)?.Transaction;

    public Task Run(
        Func<Task> work,
        string database = Databases.Default,
        CancellationToken cancellationToken = default
    ) => Run(work, new TransactionOptions { Database = database }, cancellationToken);

    public async Task Run(Func<Task> work, TransactionOptions options, CancellationToken cancellationToken = default)
    {
        async ValueTask<bool> RunWork()
        {
            await work();
            return true;
        }

        await Run(new TransactionWork<bool>(RunWork), options, cancellationToken);
    }

    public Task AfterCommit(Func<Task> work, string database = Databases.Default)
    {
        if (!open.TryGetValue(databases[database], out var transaction))
            return work();
        transaction.AfterCommit.Add(work);
        return Task.CompletedTask;
    }

    public async ValueTask<T> Run<T>(
        TransactionWork<T> work,
        TransactionOptions options,
        CancellationToken cancellation
    )
    {
        var database = databases[options.Database];
        if (open.TryGetValue(database, out var outer))
        {
            outer.CheckJoining(options);
            return await work.Run();
        }

        var members = contexts.For(database).Select(context => context.Resolve(scope)).ToList();
        var retries = new TransactionRetries(database, members, options.MaxRetries, work.CanRepeat);
        List<Func<Task>> afterCommit = [];
        async Task<T> Attempt()
        {
            await using var transaction = await SharedTransaction.Begin(
                database,
                members,
                options.PortableLevel,
                cancellation
            );
            using var ambient = database.EnterTransaction(transaction.Transaction);
            open[database] = transaction;
            try
            {
                var result = await work.Run();
                if (!work.IsSuccess(result))
                    return result;

                await database.CheckBeforeCommit(transaction.Transaction);
                retries.NoteCommit();
                await transaction.Commit();
                afterCommit = transaction.AfterCommit;
                return result;
            }
            finally
            {
                open.Remove(database);
            }
        }

        T outcome;
        var isCommitted = false;
        try
        {
            outcome = await retries.Run(Attempt, cancellation);
            isCommitted = work.IsSuccess(outcome);
        }
        finally
        {
            // Otherwise a later SaveChanges, as in a [Catch] method, would write what was meant to be rolled back.
            if (!isCommitted)
                members.ForEach(context => context.ChangeTracker.Clear());
        }

        foreach (var callback in afterCommit)
            await RunAndLogFailure(callback);
        return outcome;
    }

    private SharedTransaction? Find(string name) =>
        databases.Find(name) is { } database ? open.GetValueOrDefault(database) : null;

    // The data is stored, so an error for the caller would only invite it to do the work twice.
    private async Task RunAndLogFailure(Func<Task> callback)
    {
        try
        {
            await callback();
        }
        catch (Exception failure)
        {
            LogCallbackFailed(logs.CreateLogger("Ludo.Data"), failure);
        }
    }

    [LoggerMessage(3, LogLevel.Error, "A transaction was committed, but work that was to follow it failed")]
    private static partial void LogCallbackFailed(ILogger logger, Exception exception);
}

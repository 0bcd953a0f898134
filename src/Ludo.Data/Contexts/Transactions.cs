using System.Data.Common;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Storage;
using Database = Ludo.Data.Dialects.Database;

namespace Ludo.Data;

internal sealed class Transactions(IServiceProvider scope, Databases databases, Contexts contexts) : ITransactions
{
    private readonly Dictionary<Database, DbTransaction> open = [];

    public DbTransaction? Current(string database = Databases.Default) =>
        databases.Find(database) is { } found ? open.GetValueOrDefault(found) : null;

    public async Task Run(
        Func<Task> work,
        string database = Databases.Default,
        CancellationToken cancellationToken = default
    ) =>
        await Run(
            database,
            async () =>
            {
                await work();
                return true;
            },
            succeeded => succeeded,
            cancellationToken
        );

    public async ValueTask<T> Run<T>(
        string name,
        Func<ValueTask<T>> work,
        Func<T, bool> isSuccess,
        CancellationToken cancellation
    )
    {
        var database = databases[name];
        if (open.ContainsKey(database))
            return await work();

        var queue = database.WriterQueue;
        if (queue is not null)
            await queue.WaitAsync(cancellation);
        List<DbContext> enlisted = [];
        var isCommitted = false;
        try
        {
            enlisted.AddRange(contexts.For(database).Select(context => context.Resolve(scope)));
            await using var ownConnection = enlisted.Count == 0 ? await databases.Open(name, cancellation) : null;
            await using var ownTransaction = ownConnection is null
                ? null
                : await ownConnection.BeginTransactionAsync(cancellation);
            await using var contextTransaction = ownConnection is null
                ? await enlisted[0].Database.BeginTransactionAsync(cancellation)
                : null;
            var transaction = ownTransaction ?? contextTransaction!.GetDbTransaction();
            open[database] = transaction;
            foreach (var other in enlisted.Skip(1))
            {
                other.Database.SetDbConnection(transaction.Connection);
                await other.Database.UseTransactionAsync(transaction, cancellation);
            }

            var result = await work();
            if (!isSuccess(result))
                return result;

            // Once the work is done, a client that leaves does not make its outcome uncertain.
            await database.CheckBeforeCommit(transaction);
            await (
                contextTransaction?.CommitAsync(CancellationToken.None)
                ?? transaction.CommitAsync(CancellationToken.None)
            );
            isCommitted = true;
            return result;
        }
        finally
        {
            queue?.Release();
            if (open.Remove(database))
                Detach(database, enlisted, isCommitted);
        }
    }

    private static void Detach(Database database, List<DbContext> enlisted, bool isCommitted)
    {
        // A context goes back to its pool with whatever connection it has.
        foreach (var other in enlisted.Skip(1).Select(context => context.Database))
        {
            other.UseTransaction(null);
            other.SetDbConnection(null);
            other.SetConnectionString(database.ConnectionString);
        }

        // Otherwise a later SaveChanges, as in a [Catch] method, would write what was meant to be rolled back.
        if (!isCommitted)
            enlisted.ForEach(context => context.ChangeTracker.Clear());
    }
}

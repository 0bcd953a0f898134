using System.Data.Common;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Storage;

namespace Ludo.Data;

internal sealed class Transactions(IServiceProvider scope, Databases databases, Contexts contexts) : ITransactions
{
    private readonly Dictionary<Database, DbTransaction> open = [];

    public DbTransaction? Current(string database = Databases.Default) => databases.Find(database) is { } found ? open.GetValueOrDefault(found) : null;

    public async Task Run(Func<Task> work, string database = Databases.Default, CancellationToken cancellationToken = default) => await Run(
        database,
        async () =>
        {
            await work();
            return true;
        },
        succeeded => succeeded,
        cancellationToken);

    public async ValueTask<T> Run<T>(string name, Func<ValueTask<T>> work, Func<T, bool> isSuccess, CancellationToken cancellation)
    {
        var database = databases[name];
        if (open.ContainsKey(database)) return await work();

        var queue = database.WriterQueue;
        if (queue is not null) await queue.WaitAsync(cancellation);
        List<DbContext> members = [];
        var isCommitted = false;
        try
        {
            members.AddRange(contexts.On(database).Select(context => context.In(scope)));
            await using var plain = members.Count == 0 ? await databases.Open(name, cancellation) : null;
            await using var ownTransaction = plain is null ? null : await plain.BeginTransactionAsync(cancellation);
            await using var leader = plain is null ? await members[0].Database.BeginTransactionAsync(cancellation) : null;
            var transaction = open[database] = ownTransaction ?? leader!.GetDbTransaction();
            foreach (var follower in members.Skip(1))
            {
                follower.Database.SetDbConnection(transaction.Connection);
                await follower.Database.UseTransactionAsync(transaction, cancellation);
            }

            var result = await work();
            if (!isSuccess(result)) return result;

            // Once the work is done, a client that leaves does not make its outcome uncertain.
            await database.CheckBeforeCommit(transaction);
            await (leader?.CommitAsync(CancellationToken.None) ?? transaction.CommitAsync(CancellationToken.None));
            isCommitted = true;
            return result;
        }
        finally
        {
            queue?.Release();
            if (open.Remove(database)) Leave(database, members, isCommitted);
        }
    }

    private static void Leave(Database database, List<DbContext> members, bool isCommitted)
    {
        // A context goes back to its pool with whatever connection it has.
        foreach (var follower in members.Skip(1).Select(context => context.Database))
        {
            follower.UseTransaction(null);
            follower.SetDbConnection(null);
            follower.SetConnectionString(database.ConnectionString);
        }

        // Else a later SaveChanges, as in a [Catch] method, would write what was meant to be rolled back.
        if (!isCommitted) members.ForEach(context => context.ChangeTracker.Clear());
    }
}

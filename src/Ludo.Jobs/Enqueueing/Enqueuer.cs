using System.Diagnostics;
using System.Security.Cryptography;
using System.Text;
using Ludo.Data;

namespace Ludo.Jobs;

/// <summary>
/// Stores jobs, in the caller's transaction if there is one, and wakes a worker once they are committed.
/// </summary>
internal sealed class Enqueuer(JobStore store, JobRunner runner, JobClasses classes, QueueSignals signals)
{
    private readonly JobIds ids = new();

    /// <exception cref="ArgumentException">The job or an option cannot be stored.</exception>
    public NewJob Prepare(Job job, EnqueueOptions options)
    {
        if (options is { At: not null, Delay: not null })
            throw new ArgumentException("Give a job At or Delay, and not both.", nameof(options));
        if (options.ConcurrencyLimit < 1)
            throw new ArgumentException("A ConcurrencyLimit below 1 would let no job run.", nameof(options));
        if (options is { ConcurrencyLimit: > 1, ConcurrencyKey: null })
            throw new ArgumentException(
                "A ConcurrencyLimit needs a ConcurrencyKey that says which jobs it counts.",
                nameof(options)
            );

        var definition = runner.DefinitionOf(job);
        var policy = classes.PolicyOf(definition.Name);
        var delay = options.Delay?.TimeSpan ?? TimeSpan.Zero;
        return new NewJob(ids.Next(), definition.Name, JobClasses.Serialize(definition, job))
        {
            Queue = QueueNames.Check(options.Queue ?? policy.Queue, nameof(options)),
            Priority = options.Priority ?? policy.Priority,
            State = options.At is null && delay == TimeSpan.Zero ? States.Ready : States.Scheduled,
            At = options.At,
            Delay = delay,
            UniqueKey = options.UniqueKey is null ? null : Hash($"{definition.Name}\n{options.UniqueKey}"),
            LimitKey = options.ConcurrencyKey is null ? null : Hash(options.ConcurrencyKey),
            Limit = options.ConcurrencyLimit,
            Trace = Activity.Current is { IdFormat: ActivityIdFormat.W3C } span ? span.Id : null,
        };
    }

    /// <param name="jobs">The jobs.</param>
    /// <param name="transactions">Those of the caller's scope, or null outside any scope.</param>
    /// <param name="cancellation">Cancels the storing.</param>
    public async Task<IReadOnlyList<Guid>> Store(
        List<NewJob> jobs,
        ITransactions? transactions,
        CancellationToken cancellation
    )
    {
        if (jobs.Count == 0)
            return [];
        await store.EnsureTables(cancellation);

        if (transactions?.Current() is { } transaction)
        {
            var stored = await JobInserts.Insert(store.Join(transaction, cancellation), jobs);
            await transactions.AfterCommit(() => Announce(jobs));
            return stored;
        }

        var needsTransaction = jobs is not [{ UniqueKey: null }];
        var result = await store.Use(session => JobInserts.Insert(session, jobs), needsTransaction, cancellation);
        await Announce(jobs);
        return result;
    }

    private static string Hash(string key) => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(key)));

    private Task Announce(List<NewJob> jobs)
    {
        foreach (var queue in jobs.Where(job => job.State == States.Ready).Select(job => job.Queue).Distinct())
            signals.Ready(queue);
        if (jobs.Exists(job => job.State != States.Ready))
            signals.Changed();
        return Task.CompletedTask;
    }
}

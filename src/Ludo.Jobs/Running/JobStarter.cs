using Ludo.Data;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace Ludo.Jobs;

/// <summary>The application's <see cref="IJobs"/>. It is made for each user, so that it knows that user's scope and transaction.</summary>
internal sealed class JobStarter(IServiceProvider scope, JobRunner runner, JobQueue queue, TimeProvider time, IHostApplicationLifetime lifetime) : IJobs
{
    // A timer cannot be set for more than 49 days.
    private static readonly TimeSpan LongestWait = TimeSpan.FromDays(1);

    /// <summary>Waits until a moment, however far away.</summary>
    public static async Task WaitUntil(DateTimeOffset due, TimeProvider time, CancellationToken cancellation)
    {
        while (due - time.GetUtcNow() is var rest && rest > TimeSpan.Zero)
            await Task.Delay(rest > LongestWait ? LongestWait : TimeSpan.FromMilliseconds(Math.Ceiling(rest.TotalMilliseconds)), time, cancellation);
        cancellation.ThrowIfCancellationRequested();
    }

    public Task Now(Job job, CancellationToken cancellationToken = default) => runner.Run<object?>(job, cancellationToken);

    public Task<T> Now<T>(Job<T> job, CancellationToken cancellationToken = default) => runner.Run<T>(job, cancellationToken);

    public Task In(Duration delay, Job job, CancellationToken cancellationToken = default) => Later<object?>(delay, job, cancellationToken);

    public Task<T> In<T>(Duration delay, Job<T> job, CancellationToken cancellationToken = default) => Later<T>(delay, job, cancellationToken);

    public void AfterResponse(HttpResponse response, Job job)
    {
        runner.DefinitionOf(job);
        response.OnCompleted(() =>
        {
            if (response.StatusCode < 500) _ = runner.RunUnheard(job);
            return Task.CompletedTask;
        });
    }

    public async Task<Guid> Enqueue(Job job, CancellationToken cancellationToken = default)
    {
        var stored = StoredJob.Of(runner.DefinitionOf(job), job, time.GetUtcNow());
        if (scope != runner.Root && scope.GetRequiredService<ITransactions>().Current() is { } transaction)
        {
            await JobTable.Add(transaction.Connection!, transaction, stored, cancellationToken);
            scope.GetRequiredService<OutboxBell>();
        }
        else
        {
            await queue.Schedule(stored, cancellationToken);
        }

        return stored.Id;
    }

    private async Task<T> Later<T>(Duration delay, Job job, CancellationToken cancellation)
    {
        runner.DefinitionOf(job);
        using (var either = CancellationTokenSource.CreateLinkedTokenSource(cancellation, lifetime.ApplicationStopping))
            await WaitUntil(time.GetUtcNow() + delay.TimeSpan, time, either.Token);
        return await runner.Run<T>(job, cancellation);
    }
}

/// <summary>Tells the queue to look at its outbox when a scope that wrote to it ends, by which time the transaction has ended too.</summary>
internal sealed class OutboxBell(JobQueue queue) : IDisposable
{
    public void Dispose() => queue.Ring();
}

using Ludo.Data;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace Ludo.Jobs;

/// <summary>The application's <see cref="IJobs"/>. It is transient, so that it knows its caller's scope.</summary>
internal sealed class JobStarter(
    IServiceProvider scope,
    JobRunner runner,
    JobQueue queue,
    TimeProvider time,
    IHostApplicationLifetime lifetime
) : IJobs
{
    // A timer cannot be set for more than 49 days.
    private static readonly TimeSpan MaxDelay = TimeSpan.FromDays(1);

    /// <summary>Waits until a moment, however far away.</summary>
    public static async Task WaitUntil(DateTimeOffset due, TimeProvider time, CancellationToken cancellation)
    {
        while (due - time.GetUtcNow() is var rest && rest > TimeSpan.Zero)
            await Task.Delay(
                rest > MaxDelay ? MaxDelay : TimeSpan.FromMilliseconds(Math.Ceiling(rest.TotalMilliseconds)),
                time,
                cancellation
            );
        cancellation.ThrowIfCancellationRequested();
    }

    public Task Now(Job job, CancellationToken cancellationToken = default) =>
        runner.Run<object?>(job, cancellationToken);

    public Task<T> Now<T>(Job<T> job, CancellationToken cancellationToken = default) =>
        runner.Run<T>(job, cancellationToken);

    public Task In(Duration delay, Job job, CancellationToken cancellationToken = default) =>
        RunAfter<object?>(delay, job, cancellationToken);

    public Task<T> In<T>(Duration delay, Job<T> job, CancellationToken cancellationToken = default) =>
        RunAfter<T>(delay, job, cancellationToken);

    public void AfterResponse(HttpResponse response, Job job)
    {
        runner.DefinitionOf(job);
        response.OnCompleted(() =>
        {
            if (response.StatusCode < 500)
                _ = runner.RunAndLogFailure(job);
            return Task.CompletedTask;
        });
    }

    public async Task<Guid> Enqueue(Job job, CancellationToken cancellationToken = default)
    {
        queue.EnsureSupported();
        var stored = StoredJob.Of(runner.DefinitionOf(job), job, time.GetUtcNow());
        if (scope != runner.Root && scope.GetRequiredService<ITransactions>().Current() is { } transaction)
        {
            await JobTable.Add(transaction.Connection!, transaction, stored, cancellationToken);

            // Resolving it is enough: the scope disposes of it.
            scope.GetRequiredService<OutboxNotifier>();
        }
        else
        {
            await queue.Schedule(stored, cancellationToken);
        }

        return stored.Id;
    }

    private async Task<T> RunAfter<T>(Duration delay, Job job, CancellationToken cancellation)
    {
        runner.DefinitionOf(job);
        using (var linked = CancellationTokenSource.CreateLinkedTokenSource(cancellation, lifetime.ApplicationStopping))
            await WaitUntil(time.GetUtcNow() + delay.TimeSpan, time, linked.Token);
        return await runner.Run<T>(job, cancellation);
    }
}

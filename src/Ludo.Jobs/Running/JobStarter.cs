using Ludo.Data;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace Ludo.Jobs;

/// <summary>The application's <see cref="IJobs"/>. It is transient, so that it knows its caller's scope.</summary>
internal sealed class JobStarter(
    IServiceProvider scope,
    JobRunner runner,
    Enqueuer enqueuer,
    TimeProvider time,
    IHostApplicationLifetime lifetime
) : IJobs
{
    // A timer cannot be set for more than 49 days.
    private static readonly TimeSpan MaxDelay = TimeSpan.FromDays(1);

    private static readonly EnqueueOptions NoOptions = new();

    private ITransactions? Transactions => scope == runner.Root ? null : scope.GetRequiredService<ITransactions>();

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

    public Task<Guid> Enqueue(Job job, CancellationToken cancellationToken = default) =>
        Enqueue(job, NoOptions, cancellationToken);

    public async Task<Guid> Enqueue(Job job, EnqueueOptions options, CancellationToken cancellationToken = default)
    {
        var ids = await enqueuer.Store([enqueuer.Prepare(job, options)], Transactions, cancellationToken);
        return ids[0];
    }

    public async Task<IReadOnlyList<Guid>> EnqueueAll<TJob>(
        IEnumerable<TJob> jobs,
        Func<TJob, EnqueueOptions>? options = null,
        CancellationToken cancellationToken = default
    )
        where TJob : Job
    {
        var prepared = jobs.Select(job => enqueuer.Prepare(job, options?.Invoke(job) ?? NoOptions)).ToList();
        return await enqueuer.Store(prepared, Transactions, cancellationToken);
    }

    private async Task<T> RunAfter<T>(Duration delay, Job job, CancellationToken cancellation)
    {
        runner.DefinitionOf(job);
        using (var linked = CancellationTokenSource.CreateLinkedTokenSource(cancellation, lifetime.ApplicationStopping))
            await WaitUntil(time.GetUtcNow() + delay.TimeSpan, time, linked.Token);
        return await runner.Run<T>(job, cancellation);
    }
}

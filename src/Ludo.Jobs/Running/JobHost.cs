using Ludo.CompilerServices;
using Ludo.Data.Dialects;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace Ludo.Jobs;

/// <summary>Starts and stops the jobs with the application. It starts before the server, and stops after it.</summary>
internal sealed class JobHost(
    JobRunner runner,
    WorkerHost worker,
    WorkerSettings settings,
    Timetable timetable,
    ScheduleLeases leases,
    JobStore store,
    DatabaseCatalog databases,
    IConfiguration config,
    TimeProvider time,
    IHostApplicationLifetime lifetime,
    ILoggerFactory loggers
) : IHostedLifecycleService
{
    private readonly TimeSpan stopTimeout = JobSettings.StopTimeout.Read(config);
    private readonly List<Task> scheduleLoops = [];
    private Task delayedStart = Task.CompletedTask;
    private bool hasStarted;

    public Task StartAsync(CancellationToken cancellationToken)
    {
        var ready = databases.WhenReady(lifetime.ApplicationStopping);
        if (ready.IsCompletedSuccessfully)
            return StartJobs(cancellationToken);

        // In dev, evolutions may be waiting for approval, and their page needs the server.
        delayedStart = StartWhenReady();
        return Task.CompletedTask;

        async Task StartWhenReady()
        {
            await ready;
            await StartJobs(lifetime.ApplicationStopping);
        }
    }

    public async Task StoppingAsync(CancellationToken cancellationToken)
    {
        // A host that is stopped from code says so only after this step, which would wait for it in vain.
        lifetime.StopApplication();
        await delayedStart.WaitAsync(cancellationToken).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    public async Task StopAsync(CancellationToken cancellationToken)
    {
        using var limit = new CancellationTokenSource(stopTimeout, time);
        using var timeout = CancellationTokenSource.CreateLinkedTokenSource(limit.Token, cancellationToken);
        if (hasStarted)
        {
            foreach (var job in JobsWith<OnApplicationStopAttribute>())
                _ = runner.RunAndLogFailure(job.Definition.Create!(), CancellationToken.None);
        }

        await runner.Drain(timeout.Token);
        await Task.WhenAll(scheduleLoops)
            .WaitAsync(timeout.Token)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await worker.Stop();
    }

    public Task StartingAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StartedAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StoppedAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    private IEnumerable<(JobDefinition Definition, T Attribute)> JobsWith<T>() =>
        runner.Definitions.SelectMany(job => job.Attributes.OfType<T>(), (job, attribute) => (job, attribute));

    private async Task StartJobs(CancellationToken cancellation)
    {
        // The queue's table must exist before a request's transaction writes to it.
        if (store.Exists)
            await store.EnsureTables(cancellation);
        foreach (var (job, start) in JobsWith<OnApplicationStartAttribute>().OrderBy(found => found.Attribute.Async))
        {
            try
            {
                if (start.Async)
                    _ = runner.RunAndLogFailure(job.Create!(), lifetime.ApplicationStopping);
                else
                    await runner.Run<object?>(job.Create!(), cancellation);
            }
            catch (Exception exception) when (exception is not (OperationCanceledException or LudoException))
            {
                throw new LudoException(
                    JobsDiagnostics.StartJobFailed,
                    $"The start job {job.Name} failed. {exception.Message} The log has more.",
                    job.File,
                    job.Line,
                    1,
                    exception
                );
            }
        }

        hasStarted = true;
        if (!settings.IsEnabled)
            return;

        // The first tick should go by the database's clock too.
        await leases.ReadClock();
        var logger = loggers.CreateLogger("Ludo.Jobs");
        foreach (var schedule in timetable.All)
            scheduleLoops.Add(
                new ScheduleLoop(schedule, runner, leases, store.Clock, time, logger).Run(lifetime.ApplicationStopping)
            );
        worker.Start();
    }
}

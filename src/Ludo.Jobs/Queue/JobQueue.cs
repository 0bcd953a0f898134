using System.Threading.Channels;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Quartz;

namespace Ludo.Jobs;

/// <summary>The queue of stored jobs.</summary>
/// <remarks>Each is a trigger of one Quartz job, so that Quartz stores no class name of the application's.</remarks>
internal sealed partial class JobQueue(
    JobStore store,
    JobRunner runner,
    IConfiguration config,
    TimeProvider time,
    ILoggerFactory loggers
) : IAsyncDisposable
{
    public const string TablePrefix = "ludo_qrtz_";

    private const int BatchSize = 50;

    private static readonly JobKey DispatcherKey = new("dispatch", "ludo");
    private static readonly TimeSpan PollInterval = TimeSpan.FromSeconds(2);

    private readonly ILogger logger = loggers.CreateLogger("Ludo.Jobs");
    private readonly RetryPolicy retries = new(config);
    private readonly TimeSpan checkIn = JobSettings.CheckIn.Read(config);
    private readonly Channel<bool> outboxSignal = Channel.CreateBounded<bool>(
        new BoundedChannelOptions(1) { FullMode = BoundedChannelFullMode.DropWrite }
    );
    private readonly Lock sync = new();
    private Task<IScheduler>? scheduler;
    private StandaloneSchedulerFactory? factory;

    // A start that failed, as when the database was down, is tried again by the next caller.
    private Task<IScheduler> Scheduler
    {
        get
        {
            lock (sync)
            {
                if (scheduler is not { IsFaulted: false })
                    scheduler = Task.Run(CreateScheduler);
                return scheduler;
            }
        }
    }

    /// <exception cref="LudoException">Jobs cannot be queued in the default database.</exception>
    public void EnsureSupported() => QuartzDrivers.EnsureSupport(store.Database);

    public Task Schedule(StoredJob job, CancellationToken cancellation) => Schedule($"{job.Id:N}", job, cancellation);

    /// <summary>Signals that the outbox has a new row.</summary>
    public void NotifyOutbox() => outboxSignal.Writer.TryWrite(true);

    /// <summary>Runs stored jobs, and moves the outbox to Quartz, until the token is cancelled.</summary>
    public async Task Run(CancellationToken stopping)
    {
        if (!QuartzDrivers.Support(store.Database))
            return;

        var isStarted = false;
        var wasFailing = false;
        while (!stopping.IsCancellationRequested)
        {
            try
            {
                if (store.Exists && !isStarted)
                {
                    var created = await Scheduler;
                    await created.Start(stopping);
                    isStarted = true;
                }

                while (isStarted && await MoveOutboxBatch(stopping))
                    continue;
                wasFailing = false;
            }
            catch (Exception exception) when (!stopping.IsCancellationRequested)
            {
                if (!wasFailing)
                    LogUnreachable(exception);
                wasFailing = true;
            }

            // Another node, or a crash, may have left rows without a signal.
            using var pause = CancellationTokenSource.CreateLinkedTokenSource(stopping);
            pause.CancelAfter(PollInterval);
            await ((Task)outboxSignal.Reader.ReadAsync(pause.Token).AsTask()).ConfigureAwait(
                ConfigureAwaitOptions.SuppressThrowing
            );
        }
    }

    /// <summary>Starts no further job. Storing one still works.</summary>
    public async Task Pause()
    {
        if (scheduler is { IsCompletedSuccessfully: true })
            await (await scheduler).Standby();
    }

    public async ValueTask DisposeAsync()
    {
        if (scheduler is not null)
            await ((Task)scheduler).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (Interlocked.Exchange(ref factory, null) is not { } owner)
            return;

        // What is still running by now has ignored its token. Quartz recovers it later, here or on another node.
        if (scheduler is { IsCompletedSuccessfully: true })
            await (await scheduler)
                .Shutdown(waitForJobsToComplete: true)
                .AsTask()
                .WaitAsync(PollInterval)
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await owner.DisposeAsync();
    }

    private async Task Schedule(string key, StoredJob job, CancellationToken cancellation)
    {
        var trigger = TriggerBuilder
            .Create(time)
            .WithIdentity(key, DispatcherKey.Group)
            .ForJob(DispatcherKey)
            .StartAt(job.Due)
            .WithSimpleSchedule(once => once.WithMisfireInstruction(SimpleTriggerMisfireInstruction.IgnoreMisfires))
            .UsingJobData(Dispatcher.DataKey, job.ToJson())
            .Build();
        await (await Scheduler.WaitAsync(cancellation)).ScheduleJob(trigger, cancellationToken: cancellation);
    }

    // A row is removed only once Quartz has it, so a crash in between can repeat a job but never lose one.
    private async Task<bool> MoveOutboxBatch(CancellationToken stopping)
    {
        var dialect = store.Database.Dialect;
        await using var connection = await store.Open(stopping);
        await using var claim = store.IsShared ? await connection.BeginTransactionAsync(stopping) : null;
        var rows = await JobTable.Read(
            connection,
            claim,
            JobTable.Outbox,
            $"{dialect.LimitClause(BatchSize, offset: 0)} {dialect.SkipLockedClause}",
            stopping
        );
        foreach (var (row, job) in rows)
        {
            try
            {
                await Schedule(row, job, CancellationToken.None);
            }
            catch (ObjectAlreadyExistsException)
            {
                // A crash left the row behind after Quartz had stored the job.
            }
        }

        if (rows.Count == 0)
            return false;
        await using var removal = claim ?? await connection.BeginTransactionAsync(CancellationToken.None);
        foreach (var (row, _) in rows)
            await JobTable.Remove(removal, row);
        await removal.CommitAsync(CancellationToken.None);
        return true;
    }

    private async Task<IScheduler> CreateScheduler()
    {
        await store.EnsureTables(default);
        if (factory is not null)
            await factory.DisposeAsync();
        factory = QuartzSchedulerBuilder
            .Create(quartz =>
            {
                quartz
                    .Services.AddSingleton(loggers)
                    .AddSingleton(new StoredJobRunner(store, runner, retries, time, logger, NotifyOutbox));
                quartz.ConfigureScheduler(options =>
                {
                    options.InstanceName = "ludo";
                    options.IdleWaitTime = PollInterval;
                });
                quartz
                    .UseTimeProvider(QuartzTime.Over(time))
                    .UseDefaultThreadPool(runner.PoolSize)
                    .UsePersistentStore(ConfigureStore);
            })
            .Build();

        var connected = await factory.GetScheduler();
        await connected.AddJob(
            JobBuilder.Create<Dispatcher>().WithIdentity(DispatcherKey).StoreDurably().RequestRecovery().Build(),
            AddJobOptions.Replacing
        );
        NotifyOutbox();
        return connected;
    }

    private void ConfigureStore(IPersistentStoreBuilder persistent)
    {
        QuartzDrivers.Use(persistent, store.Database);
        if (store.IsShared)
        {
            persistent.UseClustering(cluster =>
            {
                cluster.CheckinInterval = checkIn;
                cluster.CheckinMisfireThreshold = checkIn;
            });
        }

        persistent
            .ProvisionSchema()
            .ConfigureStore(options =>
            {
                options.TablePrefix = TablePrefix;
                options.DbRetryInterval = PollInterval;
            });
    }

    [LoggerMessage(LogLevel.Warning, "The job queue cannot reach its database, and keeps trying")]
    private partial void LogUnreachable(Exception exception);
}

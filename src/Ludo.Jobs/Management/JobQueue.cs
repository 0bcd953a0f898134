namespace Ludo.Jobs;

internal sealed class JobQueue(
    JobStore store,
    JobClasses classes,
    QueueReports reports,
    QueueDrainer drainer,
    FirstReleaseJobs firstRelease,
    QueueSignals signals
) : IJobQueue
{
    private const int BatchSize = 1000;

    private static readonly string[] NotRunning = [.. States.All.Except([States.Running])];
    private static readonly string[] NotStarted =
    [
        States.Scheduled,
        States.Retrying,
        States.Ready,
        States.Blocked,
        States.Suspect,
    ];

    private volatile bool hasImported;

    public Task<IReadOnlyList<QueuedJob>> List(
        JobFilter filter,
        int skip = 0,
        int take = 100,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentOutOfRangeException.ThrowIfNegative(skip);
        ArgumentOutOfRangeException.ThrowIfNegative(take);
        return Read(session => JobListing.Read(session, filter, classes, skip, take), [], cancellationToken);
    }

    public Task<long> Count(JobFilter filter, CancellationToken cancellationToken = default) =>
        Read(session => JobListing.Count(session, filter, classes), 0, cancellationToken);

    public Task<int> Retry(JobFilter filter, CancellationToken cancellationToken = default)
    {
        var namesFinished = filter.Ids is not null || filter.State == JobState.Finished;
        string[] ended = namesFinished
            ? [States.Failed, States.Cancelled, States.Finished]
            : [States.Failed, States.Cancelled];
        return ChangeInBatches(
            filter,
            [States.Scheduled, States.Retrying, .. ended],
            async (session, batch) =>
            {
                var ready = $"UPDATE ludo_queue SET state = '{States.Ready}', due = {session.Clock.Now}";
                return await Apply(session, ready, batch, [States.Scheduled, States.Retrying])
                    + await Apply(session, $"{ready}, failures = 0, crashes = 0, cancelling = 0", batch, ended);
            },
            cancellationToken
        );
    }

    public Task<int> Cancel(JobFilter filter, CancellationToken cancellationToken = default) =>
        ChangeInBatches(
            filter,
            [.. NotStarted, States.Running],
            async (session, batch) =>
            {
                // In this order, a job that starts meanwhile is caught by the second statement.
                var cancel =
                    $"UPDATE ludo_queue SET state = '{States.Cancelled}', deadline = {session.Clock.Now}, "
                    + "unique_key = NULL";
                return await Apply(session, cancel, batch, NotStarted)
                    + await Apply(session, "UPDATE ludo_queue SET cancelling = 1", batch, [States.Running]);
            },
            cancellationToken
        );

    public Task<int> Discard(JobFilter filter, CancellationToken cancellationToken = default) =>
        ChangeInBatches(
            filter,
            NotRunning,
            (session, batch) => Apply(session, "DELETE FROM ludo_queue", batch, NotRunning),
            cancellationToken
        );

    public async Task Pause(string queue, CancellationToken cancellationToken = default)
    {
        QueueNames.Check(queue, nameof(queue));
        await store.EnsureTables(cancellationToken);
        await Change(
            session =>
                session.Execute(
                    $"INSERT INTO ludo_queue_pauses VALUES ('{queue}') {session.Dialect.KeepExistingClause("queue")}"
                ),
            cancellationToken
        );
    }

    public async Task Resume(string queue, CancellationToken cancellationToken = default)
    {
        QueueNames.Check(queue, nameof(queue));
        await Change(
            session => session.Execute($"DELETE FROM ludo_queue_pauses WHERE queue = '{queue}'"),
            cancellationToken
        );
    }

    public Task<IReadOnlyList<QueueInfo>> Queues(CancellationToken cancellationToken = default) =>
        Read(reports.Queues, reports.EmptyQueues(), cancellationToken);

    public Task<IReadOnlyList<WorkerInfo>> Workers(CancellationToken cancellationToken = default) =>
        Read(QueueReports.Workers, [], cancellationToken);

    public Task<IReadOnlyList<ScheduleInfo>> Schedules(CancellationToken cancellationToken = default) =>
        Read(reports.Schedules, reports.LocalSchedules(), cancellationToken);

    public async Task<IReadOnlyList<TJob>> Enqueued<TJob>(CancellationToken cancellationToken = default)
        where TJob : Job
    {
        var all = await List(new JobFilter(), 0, int.MaxValue, cancellationToken);
        return
        [
            .. from job in all.Reverse()
            let definition = classes.Find(job.Type)
            where definition?.Type.IsAssignableTo(typeof(TJob)) == true
            select (TJob)JobClasses.Deserialize(definition, job.Arguments),
        ];
    }

    public async Task RunUntilEmpty(bool allowFailures = false, CancellationToken cancellationToken = default)
    {
        await drainer.Drain(cancellationToken);
        if (allowFailures)
            return;

        foreach (var state in (JobState[])[JobState.Failed, JobState.Retrying])
        {
            if (
                await List(new JobFilter { State = state }, 0, 1, cancellationToken)
                is [{ Errors: [.., var error] } job]
            )
                throw new InvalidOperationException(
                    $"The queued job {job.Type} failed. {error.StackTrace ?? error.Message}"
                );
        }
    }

    private Task<int> Apply(QueueSession session, string statement, JobFilter filter, IEnumerable<string> states)
    {
        var condition = JobCondition.Of(filter, classes, states);
        return session.Execute($"{statement} WHERE {condition.Sql}", condition.Values);
    }

    // One statement for a million jobs would time out, and on SQLite keep heartbeats and requests from writing.
    private async Task<int> ChangeInBatches(
        JobFilter filter,
        string[] states,
        Func<QueueSession, JobFilter, Task<int>> change,
        CancellationToken cancellation
    )
    {
        var condition = JobCondition.Of(filter, classes, states);
        var ids = await Read(
            session => session.QueryIds($"SELECT id FROM ludo_queue WHERE {condition.Sql}", condition.Values),
            [],
            cancellation
        );
        var count = 0;
        foreach (var batch in ids.Chunk(BatchSize))
            count += await Change(session => change(session, filter with { Ids = batch }), cancellation);
        return count;
    }

    private async Task<int> Change(Func<QueueSession, Task<int>> work, CancellationToken cancellation)
    {
        var count = await Read(session => session.InTransaction(() => work(session)), 0, cancellation);
        signals.Changed();
        return count;
    }

    private async Task<T> Read<T>(Func<QueueSession, Task<T>> work, T ifNoDatabase, CancellationToken cancellation)
    {
        if (!store.Exists)
            return ifNoDatabase;
        await store.EnsureTables(cancellation);

        // A command, or a node with no worker, may be the first of this version to see the database.
        while (!hasImported)
            hasImported = !await store.Use(firstRelease.Import, inTransaction: false, cancellation);
        return await store.Use(work, inTransaction: false, cancellation);
    }
}

namespace Ludo.Jobs;

/// <summary>The SQL that sums up queues, workers and schedules.</summary>
internal sealed class QueueReports(JobClasses classes, Timetable timetable, JobStatus status, JobStore store)
{
    private static readonly JobState[] CountedStates = [.. Enum.GetValues<JobState>().Except([JobState.Finished])];

    public static async Task<IReadOnlyList<WorkerInfo>> Workers(QueueSession session) =>
        await session.Query(
            $"""
            SELECT id, name, queues, started, seen,
                (SELECT count(*) FROM ludo_queue q WHERE q.state = '{States.Running}' AND q.worker = w.id)
            FROM ludo_queue_workers w WHERE deadline >= {session.Clock.LeaseNow} ORDER BY id
            """,
            row => new WorkerInfo
            {
                Id = row.GetString(0),
                Name = row.GetString(1),
                Queues = row.GetString(2).Split(',', StringSplitOptions.RemoveEmptyEntries),
                StartedAt = row.Moment(3)!.Value,
                SeenAt = row.Moment(4)!.Value,
                Running = row.Count(5),
            }
        );

    public IReadOnlyList<QueueInfo> EmptyQueues() => Summarize([], []);

    public async Task<IReadOnlyList<QueueInfo>> Queues(QueueSession session)
    {
        // One query for each state, so that each uses an index and none reads the finished jobs.
        var queries = States
            .All.Except([States.Finished])
            .Select(state =>
                $"SELECT queue, '{state}', count(*), {session.Clock.Now} - min(due) FROM ludo_queue "
                + $"WHERE state = '{state}' GROUP BY queue"
            );
        var groups = await session.Query(string.Join(" UNION ALL ", queries), row => new Group(
            row.GetString(0),
            States.ToPublic(row.GetString(1)),
            row.Number(2)!.Value,
            row.Number(3)!.Value
        ));
        return Summarize(groups, await session.Query("SELECT queue FROM ludo_queue_pauses", row => row.GetString(0)));
    }

    /// <summary>The schedules as far as this process knows them.</summary>
    public IReadOnlyList<ScheduleInfo> LocalSchedules() =>
        [
            .. timetable.All.Select(schedule => new ScheduleInfo
            {
                Type = schedule.Job.Name,
                Text = schedule.Text,
                LastRun = status.LastRunOf(schedule.Job),
                NextRun = schedule.Cron is null ? status.NextRunOf(schedule) : schedule.NextAfter(store.Clock.Estimate),
            }),
        ];

    public async Task<IReadOnlyList<ScheduleInfo>> Schedules(QueueSession session)
    {
        var runs = await session.Query(
            $"SELECT name, last_start, last_error, deadline - {session.Clock.LeaseNow} FROM ludo_schedules",
            row => (Name: row.GetString(0), Start: row.Moment(1), Error: row.Text(2), IsRunning: row.Number(3) >= 0)
        );
        var ticks = await session.Query("SELECT name, free_from FROM ludo_job_ticks", row =>
            (Key: row.GetString(0), FreeFrom: row.Moment(1))
        );
        return [.. timetable.All.Zip(LocalSchedules(), (schedule, local) =>
            {
                var run = runs.Find(each => each.Name == local.Type);
                var freeFrom = ticks.Find(each => each.Key == schedule.Key).FreeFrom;
                return local with
                {
                    IsRunning = run.IsRunning,
                    LastRun = run.Start ?? local.LastRun,
                    LastError = run.Error,
                    NextRun = schedule.Cron is null && freeFrom > store.Clock.Estimate ? freeFrom : local.NextRun,
                };
            })];
    }

    private List<QueueInfo> Summarize(List<Group> groups, List<string> paused)
    {
        var byQueue = groups.ToLookup(group => group.Queue);
        var names = byQueue
            .Select(queue => queue.Key)
            .Union(paused)
            .Union(classes.Queues)
            .Order(StringComparer.Ordinal);
        return
        [
            .. names.Select(name => new QueueInfo
            {
                Name = name,
                IsPaused = paused.Contains(name),
                Counts = CountedStates.ToDictionary(
                    state => state,
                    state => byQueue[name].Where(group => group.State == state).Sum(group => group.Count)
                ),
                Delay = TimeSpan.FromMilliseconds(
                    byQueue[name]
                        .Where(group => group.State == JobState.Waiting)
                        .Select(group => group.Age)
                        .Append(0)
                        .Max()
                ),
            }),
        ];
    }

    /// <summary>The jobs of one queue in one state. The age, in milliseconds, is that of the one due first.</summary>
    private sealed record Group(string Queue, JobState State, long Count, long Age);
}

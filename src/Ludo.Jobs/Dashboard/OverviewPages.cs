using static Ludo.Jobs.JobText;

namespace Ludo.Jobs;

/// <summary>The pages of queues, schedules and workers.</summary>
internal sealed class OverviewPages(IJobQueue queue, Layout layout)
{
    private const int MaxErrorLength = 2000;

    public async Task<IResult> Queues()
    {
        var queues = await queue.Queues();
        var workers = await queue.Workers();
        var warnings =
            from each in queues
            where each.Counts[JobState.Waiting] > 0 && !workers.Any(worker => Serves(worker, each))
            select Markup.Of($"""<p class="warning">Jobs wait in {each.Name}, but no live worker takes them.</p>""");
        string[] headings = ["Queue", "Delay", .. CountedStates.Select(state => $"{state}"), "Status"];
        var table = Layout.Table("Queues", headings, queues.Select(QueueRow));
        return layout.Page(
            "Queues",
            Section.Queues,
            $"""{warnings}{table}<p class="quiet">The delay is how long the oldest waiting job has waited.</p>"""
        );
    }

    public async Task<IResult> Schedules()
    {
        var schedules = await queue.Schedules();
        string[] headings = ["Job", "Schedule", "Last run", "Next run", "Status"];
        var body =
            schedules.Count == 0
                ? Markup.Of($"<p>No job has a schedule that is turned on.</p>")
                : Layout.Table("Schedules", headings, schedules.Select(ScheduleRow));
        return layout.Page("Schedules", Section.Schedules, body);
    }

    public async Task<IResult> Workers()
    {
        var workers = await queue.Workers();
        string[] headings = ["Worker", "Queues", "Running", "Started", "Last seen", "Id"];
        var body =
            workers.Count == 0
                ? Markup.Of($"<p>No worker is running.</p>")
                : Layout.Table("Workers", headings, workers.Select(WorkerRow));
        return layout.Page("Workers", Section.Workers, body);
    }

    private static bool Serves(WorkerInfo worker, QueueInfo queue) =>
        worker.Queues.Count == 0 || worker.Queues.Contains(queue.Name);

    private Markup QueueRow(QueueInfo each)
    {
        var counts = CountedStates.Select(state => CountCell(each, state));
        var action = layout.Url(each.IsPaused ? "resume" : "pause");
        var label = each.IsPaused ? "Resume" : "Pause";
        var status = each.IsPaused ? "paused" : "active";
        return $"""
            <tr class="{(each.IsPaused ? "marked" : "")}">
            <td>{each.Name}</td><td>{Length(each.Delay)}</td>{counts}
            <td><form method="post" action="{action}">{status}
            <button class="plain" name="queue" value="{each.Name}" aria-label="{label} {each.Name}">{label}</button>
            </form></td>
            </tr>
            """;
    }

    private Markup CountCell(QueueInfo each, JobState state)
    {
        var count = each.Counts[state];
        if (count == 0)
            return $"""<td class="quiet">0</td>""";
        var url = layout.ListUrl(new JobChoice(state, each.Name));
        var label = $"{JobText.Jobs(count, state)} in {each.Name}";
        return $"""<td><a href="{url}" aria-label="{label}">{Number(count)}</a></td>""";
    }

    private Markup ScheduleRow(ScheduleInfo each)
    {
        var outcome = each.LastError is { } error ? $"failed: {Shorten(error, MaxErrorLength)}" : "idle";
        var status = each.IsRunning ? "running" : outcome;
        return $"""
            <tr><td>{each.Type}</td><td>{each.Text}</td>
            <td>{layout.Time(each.LastRun)}</td><td>{layout.Time(each.NextRun)}</td><td class="wide">{status}</td></tr>
            """;
    }

    private Markup WorkerRow(WorkerInfo each) =>
        $"""
            <tr><td>{each.Name}</td><td>{QueuesOf(each)}</td><td>{Number(each.Running)}</td>
            <td>{layout.Time(each.StartedAt)}</td><td>{layout.Time(each.SeenAt)}</td><td>{each.Id}</td></tr>
            """;
}

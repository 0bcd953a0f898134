using System.Globalization;
using static Ludo.Jobs.JobText;

namespace Ludo.Jobs;

/// <summary>The subcommands of <c>jobs</c> that change nothing.</summary>
internal sealed class ReportCommands(IJobQueue queue, TerminalText output)
{
    private const int MaxLength = 300;

    /// <summary>What needs attention: failed jobs, retrying jobs and paused queues.</summary>
    public async Task Troubles()
    {
        var queues = await queue.Queues();
        var failed = queues.Sum(each => each.Counts[JobState.Failed]);
        var retrying = queues.Sum(each => each.Counts[JobState.Retrying]);
        if (failed > 0)
            await Section($"{JobText.Jobs(failed)} {(failed == 1 ? "has" : "have")} failed.", JobState.Failed, failed);
        if (failed > 0 && retrying > 0)
            output.Line();
        if (retrying > 0)
            await Section(
                $"{JobText.Jobs(retrying)} {(retrying == 1 ? "is" : "are")} retrying.",
                JobState.Retrying,
                retrying
            );
        if (failed + retrying == 0)
            output.Line("No jobs have failed.");
        foreach (var paused in queues.Where(each => each.IsPaused))
            output.Line(
                $"The queue '{paused.Name}' is paused, with {JobText.Jobs(paused.Counts[JobState.Waiting])} waiting."
            );
    }

    public async Task List(JobFilter filter, int skip, int limit)
    {
        var jobs = await queue.List(filter, skip, limit);
        foreach (var job in jobs)
            WriteSummary(job, $"{Name(job.State), -9}  {job.Queue}  ");

        var total = await queue.Count(filter);
        var shown = (long)skip + jobs.Count;
        if (total == 0)
            output.Line("No jobs match.");
        else if (total > shown)
            output.Line($"And {Number(total - shown)} more. Add --skip {shown}, or a higher --limit.");
        else if (jobs.Count == 0)
            output.Line($"--skip has passed over all {JobText.Jobs(total)}.");
    }

    public async Task Count(JobFilter filter)
    {
        var count = await queue.Count(filter);
        output.Line(count.ToString(CultureInfo.InvariantCulture));
    }

    public async Task Show(string id)
    {
        var job = await IdArgument.Find(id, new JobFilter(), queue);
        output.Table([
            ["id", $"{job.Id}"],
            ["class", job.Type],
            ["state", Name(job.State)],
            ["queue", job.Queue],
            ["priority", Number(job.Priority)],
            ["queued", Moment(job.EnqueuedAt)],
            ["due", Moment(job.DueAt)],
            ["started", Moment(job.StartedAt)],
            ["ended", Moment(job.EndedAt)],
            ["failures", Number(job.Failures)],
            ["worker", job.WorkerId ?? "-"],
        ]);
        output.Line("arguments");
        output.Block(JobArguments.Masked(job.Arguments, isIndented: true));
        foreach (var error in job.Errors)
        {
            output.Line($"error at {Moment(error.At)}");
            output.Block(error.StackTrace ?? error.Message);
        }
    }

    public async Task Queues()
    {
        List<string[]> rows =
        [
            ["queue", .. CountedStates.Select(Name), "delay", ""],
        ];
        foreach (var each in await queue.Queues())
        {
            var counts = CountedStates.Select(state => Number(each.Counts[state]));
            rows.Add([each.Name, .. counts, Length(each.Delay), each.IsPaused ? "paused" : ""]);
        }

        output.Table(rows);
    }

    public async Task Workers()
    {
        List<string[]> rows =
        [
            ["worker", "queues", "running", "started", "last seen", "id"],
        ];
        foreach (var each in await queue.Workers())
            rows.Add([
                each.Name,
                QueuesOf(each),
                Number(each.Running),
                Moment(each.StartedAt),
                Moment(each.SeenAt),
                each.Id,
            ]);
        WriteTable(rows, "No worker is running.");
    }

    public async Task Schedules()
    {
        List<string[]> rows =
        [
            ["job", "schedule", "last run", "next run", ""],
        ];
        foreach (var each in await queue.Schedules())
        {
            var outcome = each.LastError is { } error ? $"failed: {Shorten(error, MaxLength)}" : "";
            rows.Add([
                each.Type,
                each.Text,
                Moment(each.LastRun),
                Moment(each.NextRun),
                each.IsRunning ? "running" : outcome,
            ]);
        }

        WriteTable(rows, "No job has a schedule that is turned on.");
    }

    private void WriteTable(List<string[]> rows, string ifEmpty)
    {
        if (rows.Count == 1)
            output.Line(ifEmpty);
        else
            output.Table(rows);
    }

    private async Task Section(string heading, JobState state, long count)
    {
        output.Line(heading);
        var jobs = await queue.List(new JobFilter { State = state }, take: FilterOptions.DefaultLimit);
        foreach (var job in jobs)
            WriteSummary(job, state == JobState.Retrying ? $"next try, after {job.Failures} failed  " : "");
        if (count > FilterOptions.DefaultLimit)
            output.Line(
                $"And {Number(count - jobs.Count)} more: 'jobs list --state {Name(state)} --skip {jobs.Count}'."
            );
    }

    private void WriteSummary(QueuedJob job, string columns)
    {
        var arguments = Shorten(JobArguments.Masked(job.Arguments), MaxLength);
        output.Line($"{job.Id}  {Moment(TimeOf(job))}  {columns}{job.Type} {arguments}");
        if (LastErrorOf(job) is { } error)
            output.Line($"    {Shorten(error, MaxLength)}");
    }
}

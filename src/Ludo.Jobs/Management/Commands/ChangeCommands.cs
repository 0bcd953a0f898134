namespace Ludo.Jobs;

/// <summary>The subcommands of <c>jobs</c> that change jobs and queues.</summary>
internal sealed class ChangeCommands(IJobQueue queue, TerminalText output, TerminalText errors)
{
    private const string AllIds = "all";

    /// <summary>Checks every id before it changes any job.</summary>
    public async Task Apply(JobChange change, string[] ids, JobFilter filter)
    {
        var all = ids.Contains(AllIds) ? FilterForAll(change, filter) : null;
        List<QueuedJob> named = [];
        foreach (var id in ids.Where(id => id != AllIds))
            named.Add(await IdArgument.Find(id, filter, queue));
        foreach (var job in named)
            CheckState(change, job, filter);

        foreach (var job in named.DistinctBy(job => job.Id))
            await ApplyToOne(change, job);
        if (all is null)
            return;
        var count = await change.Apply(queue, all);
        var none = all.State is { } state ? $"No {JobText.Name(state)} job matches." : "No job matches.";
        output.Line(count == 0 ? none : change.Summary(count, all.State));
    }

    public async Task Pause(string name)
    {
        QueueArgument.Check(name, await queue.Queues(), errors);
        await queue.Pause(name);
        output.Line($"The queue '{name}' is paused. Jobs that are running go on.");
    }

    public async Task Resume(string name)
    {
        var queues = await queue.Queues();
        QueueArgument.Check(name, queues, errors);
        await queue.Resume(name);
        var wasPaused = queues.Any(each => each.Name == name && each.IsPaused);
        output.Line(wasPaused ? $"The queue '{name}' is resumed." : $"The queue '{name}' was not paused.");
    }

    private static JobFilter FilterForAll(JobChange change, JobFilter filter)
    {
        if (filter.State is { } state)
            return change.States.Contains(state) ? filter : throw WrongState(change, state, "Those jobs are");
        if (change != JobChange.Cancel)
            return filter with { State = JobState.Failed };
        if (filter != new JobFilter())
            return filter;
        throw new LudoException(
            JobsDiagnostics.Usage,
            "'cancel all' needs to know which jobs. Add --state, --queue or --class."
        );
    }

    private static void CheckState(JobChange change, QueuedJob job, JobFilter filter)
    {
        if (!change.States.Contains(job.State))
            throw WrongState(change, job.State, $"The job {job.Id} is");

        // Repeating a retry that has worked must not run the job once more.
        if (change == JobChange.Retry && job.State == JobState.Finished && filter.State is null)
        {
            throw new LudoException(
                JobsDiagnostics.WrongState,
                $"The job {job.Id} has finished. To run it once more, add --state finished."
            );
        }
    }

    private static LudoException WrongState(JobChange change, JobState state, string subject)
    {
        var fix =
            change == JobChange.Discard
                ? "Cancel a running job first."
                : $"'{change.Name}' is for jobs that are {string.Join(", ", change.States.Select(JobText.Name))}.";
        return new LudoException(
            JobsDiagnostics.WrongState,
            $"{subject} {JobText.Name(state)}, and cannot be {change.Done}. {fix}"
        );
    }

    private async Task ApplyToOne(JobChange change, QueuedJob job)
    {
        if (await change.Apply(queue, new JobFilter { Ids = [job.Id], State = job.State }) == 0)
        {
            throw new LudoException(
                JobsDiagnostics.WrongState,
                $"The job {job.Id} is about to run, or has just changed its state. See 'jobs show {job.Id}'."
            );
        }

        output.Line($"{job.Id} is {change.Outcome(job.State)}.");
    }
}

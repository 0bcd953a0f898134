using static Ludo.Jobs.JobState;

namespace Ludo.Jobs;

/// <summary>One thing that an operator can do to jobs, from the command or the dashboard.</summary>
/// <param name="Name">Its verb.</param>
/// <param name="Done">What a job is afterwards.</param>
/// <param name="States">The states that it applies to.</param>
/// <param name="Apply">Does it, and returns to how many jobs.</param>
internal sealed record JobChange(
    string Name,
    string Done,
    IReadOnlyList<JobState> States,
    Func<IJobQueue, JobFilter, Task<int>> Apply
)
{
    public static JobChange Retry { get; } =
        new("retry", "queued again", [Scheduled, Retrying, Failed, Cancelled, Finished], (queue, jobs) =>
            queue.Retry(jobs)
        );

    public static JobChange Cancel { get; } =
        new("cancel", "cancelled", [Scheduled, Waiting, Running, Retrying], (queue, jobs) => queue.Cancel(jobs));

    public static JobChange Discard { get; } =
        new("discard", "discarded", [.. JobText.AllStates.Except([Running])], (queue, jobs) => queue.Discard(jobs));

    public static IReadOnlyList<JobChange> All { get; } = [Retry, Cancel, Discard];

    /// <summary>What a job in that state is afterwards. A running one only has its token cancelled.</summary>
    public string Outcome(JobState? state) => state == Running ? "told to stop" : Done;

    /// <summary>Such as "3 jobs are discarded."</summary>
    public string Summary(int count, JobState? state) =>
        $"{JobText.Jobs(count)} {(count == 1 ? "is" : "are")} {Outcome(state)}.";
}

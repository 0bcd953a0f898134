using System.Globalization;

namespace Ludo.Jobs;

/// <summary>The words and formats that the command, the dashboard and the status share.</summary>
internal static class JobText
{
    /// <summary>The states in the order of a job's life.</summary>
    public static IReadOnlyList<JobState> AllStates { get; } =
    [
        JobState.Scheduled,
        JobState.Waiting,
        JobState.Running,
        JobState.Retrying,
        JobState.Failed,
        JobState.Cancelled,
        JobState.Finished,
    ];

    /// <summary>Those that <see cref="QueueInfo.Counts"/> has.</summary>
    public static IReadOnlyList<JobState> CountedStates { get; } = [.. AllStates.Except([JobState.Finished])];

    public static string Name(JobState state) => state.ToString().ToLowerInvariant();

    public static JobState? ParseState(string? text) =>
        AllStates
            .Cast<JobState?>()
            .FirstOrDefault(state => $"{state}".Equals(text, StringComparison.OrdinalIgnoreCase));

    public static string Number(long count) => count.ToString("N0", CultureInfo.InvariantCulture);

    /// <summary>Such as "1 job" or "1,200 failed jobs".</summary>
    public static string Jobs(long count, JobState? state = null)
    {
        var noun = count == 1 ? "job" : "jobs";
        return state is { } known ? $"{Number(count)} {Name(known)} {noun}" : $"{Number(count)} {noun}";
    }

    public static string Moment(DateTimeOffset? moment) => moment?.ToString("u", CultureInfo.InvariantCulture) ?? "-";

    /// <summary>A length of time, rounded down to one unit.</summary>
    public static string Length(TimeSpan length) =>
        length switch
        {
            { TotalSeconds: < 120 } => $"{(long)length.TotalSeconds} s",
            { TotalMinutes: < 120 } => $"{(long)length.TotalMinutes} min",
            { TotalHours: < 48 } => $"{(long)length.TotalHours} h",
            _ => $"{(long)length.TotalDays} days",
        };

    /// <summary>The time that matters in a job's state: when it ended, when it started, or when it is due.</summary>
    public static DateTimeOffset? TimeOf(QueuedJob job) =>
        job.State == JobState.Running ? job.StartedAt : job.EndedAt ?? job.DueAt;

    public static string? LastErrorOf(QueuedJob job) =>
        job is { State: not JobState.Finished, Errors: [.., var last] } ? last.Message : null;

    public static string QueuesOf(WorkerInfo worker) =>
        worker.Queues.Count == 0 ? "all" : string.Join(", ", worker.Queues);

    public static string Shorten(string text, int length)
    {
        if (text.Length <= length)
            return text;
        var end = char.IsHighSurrogate(text[length - 1]) ? length - 1 : length;
        return $"{text[..end]}…";
    }
}

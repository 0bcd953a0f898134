namespace Ludo.Jobs;

/// <summary>The values of the column <c>state</c>. They are stored, so none may change.</summary>
internal static class States
{
    /// <summary>Its time has not come. Such jobs are kept out of the index that workers claim from.</summary>
    public const string Scheduled = "scheduled";

    /// <summary>The same, after a failure.</summary>
    public const string Retrying = "retrying";

    public const string Ready = "ready";

    /// <summary>Ready, but as many jobs with its concurrency key are running as may.</summary>
    public const string Blocked = "blocked";

    /// <summary>Ready, but two processes have died while running it, so it is to run alone.</summary>
    public const string Suspect = "suspect";

    public const string Running = "running";
    public const string Finished = "finished";
    public const string Failed = "failed";
    public const string Cancelled = "cancelled";

    public static IReadOnlyList<string> All { get; } =
    [Scheduled, Retrying, Ready, Blocked, Suspect, Running, Finished, Failed, Cancelled];

    public static JobState ToPublic(string state) =>
        state switch
        {
            Scheduled => JobState.Scheduled,
            Retrying or Suspect => JobState.Retrying,
            Running => JobState.Running,
            Finished => JobState.Finished,
            Failed => JobState.Failed,
            Cancelled => JobState.Cancelled,
            _ => JobState.Waiting,
        };

    /// <summary>A condition for any of these states. SQLite would not match IN to an index of only some rows.</summary>
    public static string AnyOf(params IEnumerable<string> states) =>
        $"({string.Join(" OR ", states.Select(state => $"state = '{state}'"))})";
}

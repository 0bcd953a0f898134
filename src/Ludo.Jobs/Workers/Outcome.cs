namespace Ludo.Jobs;

/// <summary>What is to become of a claimed job.</summary>
/// <param name="Job">The job.</param>
/// <param name="State">Its next state. Ready means that it is given back as it was.</param>
internal sealed record Outcome(ClaimedJob Job, string State)
{
    /// <summary>Its errors, with the new one. Null if the attempt did not fail.</summary>
    public string? Errors { get; init; }

    /// <summary>The wait before its retry.</summary>
    public TimeSpan Delay { get; init; }

    public bool HasStarted { get; private init; } = true;

    public static Outcome NotStarted(ClaimedJob job) => new(job, States.Ready) { HasStarted = false };
}

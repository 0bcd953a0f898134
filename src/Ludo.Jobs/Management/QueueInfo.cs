namespace Ludo.Jobs;

/// <summary>A named queue, as it was when it was read.</summary>
public sealed record QueueInfo
{
    /// <summary>Its name.</summary>
    public required string Name { get; init; }

    /// <summary>Whether no job of it starts.</summary>
    public bool IsPaused { get; init; }

    /// <summary>
    /// How many jobs it has in each state but <see cref="JobState.Finished"/>, which are not counted.
    /// </summary>
    public required IReadOnlyDictionary<JobState, long> Counts { get; init; }

    /// <summary>How long its oldest waiting job has been able to run. It is zero if none waits.</summary>
    public TimeSpan Delay { get; init; }
}

namespace Ludo.Jobs;

/// <summary>Chooses queued jobs. A job must match each member that is set, so an empty filter matches all.</summary>
public sealed record JobFilter
{
    /// <summary>Their state.</summary>
    public JobState? State { get; init; }

    /// <summary>The name of their queue.</summary>
    public string? Queue { get; init; }

    /// <summary>The full name of their class. Those stored under a former name match too.</summary>
    public string? Type { get; init; }

    /// <summary>Their ids. An empty list matches none.</summary>
    public IReadOnlyCollection<Guid>? Ids { get; init; }
}

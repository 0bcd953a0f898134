namespace Ludo.Jobs;

/// <summary>A process that runs queued jobs, and whose lease has not run out.</summary>
public sealed record WorkerInfo
{
    /// <summary>An id that is new at each start.</summary>
    public required string Id { get; init; }

    /// <summary>Its machine and its process id.</summary>
    public required string Name { get; init; }

    /// <summary>The queues that it takes jobs from. None means all.</summary>
    public IReadOnlyList<string> Queues { get; init; } = [];

    /// <summary>How many jobs it is running.</summary>
    public int Running { get; init; }

    /// <summary>When it started.</summary>
    public DateTimeOffset StartedAt { get; init; }

    /// <summary>The time of its last heartbeat.</summary>
    public DateTimeOffset SeenAt { get; init; }
}

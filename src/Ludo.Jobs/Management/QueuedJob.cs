namespace Ludo.Jobs;

/// <summary>A job in the queue, as it was when it was read.</summary>
public sealed record QueuedJob
{
    /// <summary>What <c>Enqueue</c> returned.</summary>
    public required Guid Id { get; init; }

    /// <summary>The full name that its class had when it was queued.</summary>
    public required string Type { get; init; }

    /// <summary>Its arguments as JSON. They may hold secrets.</summary>
    public required string Arguments { get; init; }

    /// <summary>Its state.</summary>
    public required JobState State { get; init; }

    /// <summary>The name of its queue.</summary>
    public required string Queue { get; init; }

    /// <summary>Its priority. A lower number starts first.</summary>
    public int Priority { get; init; }

    /// <summary>When it was queued.</summary>
    public DateTimeOffset EnqueuedAt { get; init; }

    /// <summary>When its next attempt may start, or when its last one could.</summary>
    public DateTimeOffset DueAt { get; init; }

    /// <summary>When its latest attempt started.</summary>
    public DateTimeOffset? StartedAt { get; init; }

    /// <summary>When it finished, failed for good or was cancelled.</summary>
    public DateTimeOffset? EndedAt { get; init; }

    /// <summary>How many of its attempts have failed, since it was queued or last retried by hand.</summary>
    public int Failures { get; init; }

    /// <summary>Its last ten errors, oldest first.</summary>
    public IReadOnlyList<JobError> Errors { get; init; } = [];

    /// <summary>The <see cref="WorkerInfo.Id"/> of the worker that is running it.</summary>
    public string? WorkerId { get; init; }
}

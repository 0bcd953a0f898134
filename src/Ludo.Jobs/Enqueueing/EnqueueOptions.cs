namespace Ludo.Jobs;

/// <summary>
/// When and where a queued job runs. What is left out comes from its class's <see cref="QueuedAttribute"/>.
/// </summary>
public sealed record EnqueueOptions
{
    /// <summary>The instant before which it does not run.</summary>
    public DateTimeOffset? At { get; init; }

    /// <summary>How long it waits before it may run. It cannot be combined with <see cref="At"/>.</summary>
    public Duration? Delay { get; init; }

    /// <inheritdoc cref="QueuedAttribute.Queue"/>
    public string? Queue { get; init; }

    /// <inheritdoc cref="QueuedAttribute.Priority"/>
    public int? Priority { get; init; }

    /// <summary>While a job of the same class with this key has not started, no other is added.</summary>
    /// <remarks>The earlier job stays as it is, with its own arguments and its time, and its id is returned.</remarks>
    public string? UniqueKey { get; init; }

    /// <summary>
    /// Of the jobs with this key, in any class, only <see cref="ConcurrencyLimit"/> run at once on all nodes.
    /// </summary>
    public string? ConcurrencyKey { get; init; }

    /// <summary>How many jobs with its <see cref="ConcurrencyKey"/> may run at once. The default is 1.</summary>
    public int ConcurrencyLimit { get; init; } = 1;
}

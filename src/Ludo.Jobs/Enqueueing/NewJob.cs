namespace Ludo.Jobs;

/// <summary>A job that is about to be stored.</summary>
/// <param name="Id">Its id.</param>
/// <param name="Type">The full name of its class.</param>
/// <param name="Data">Its arguments, as JSON.</param>
internal sealed record NewJob(Guid Id, string Type, string Data)
{
    public string Queue { get; init; } = QueueNames.Default;

    public int Priority { get; init; }

    public string State { get; init; } = States.Ready;

    /// <summary>When it may run. With neither this nor a delay, that is now.</summary>
    public DateTimeOffset? At { get; init; }

    public TimeSpan Delay { get; init; }

    /// <summary>A hash, as both keys are, so that any text fits the column.</summary>
    public string? UniqueKey { get; init; }

    public string? LimitKey { get; init; }

    public int Limit { get; init; } = 1;

    /// <summary>The W3C id of the span that queued it.</summary>
    public string? Trace { get; init; }

    public int Failures { get; init; }

    /// <summary>Its earlier errors, as <see cref="JobErrors"/> writes them.</summary>
    public string? Errors { get; init; }
}

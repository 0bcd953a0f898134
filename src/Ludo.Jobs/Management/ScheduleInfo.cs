namespace Ludo.Jobs;

/// <summary>A schedule of <c>[Every]</c> or <c>[On]</c> that is not turned off.</summary>
public sealed record ScheduleInfo
{
    /// <summary>The full name of the job's class.</summary>
    public required string Type { get; init; }

    /// <summary>Its interval, or its cron expression with any time zone.</summary>
    public required string Text { get; init; }

    /// <summary>Whether some node is running the job.</summary>
    public bool IsRunning { get; init; }

    /// <summary>When the job last started, on any node.</summary>
    public DateTimeOffset? LastRun { get; init; }

    /// <summary>Why that run failed, if it did.</summary>
    public string? LastError { get; init; }

    /// <summary>When it runs next, as far as that is known.</summary>
    public DateTimeOffset? NextRun { get; init; }
}

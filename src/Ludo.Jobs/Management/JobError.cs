namespace Ludo.Jobs;

/// <summary>Why one attempt of a queued job did not succeed.</summary>
public sealed record JobError
{
    /// <summary>When it ended.</summary>
    public required DateTimeOffset At { get; init; }

    /// <summary>The exception's type and message, or what else happened.</summary>
    public required string Message { get; init; }

    /// <summary>The exception with its stack trace, if there was one.</summary>
    public string? StackTrace { get; init; }
}

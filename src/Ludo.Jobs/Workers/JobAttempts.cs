using System.Diagnostics;
using Microsoft.Extensions.Logging;

namespace Ludo.Jobs;

/// <summary>Runs a claimed job once, within its time-out, and decides what becomes of it.</summary>
internal sealed partial class JobAttempts(
    JobRunner runner,
    JobClasses classes,
    JobStore store,
    TimeProvider time,
    ILoggerFactory loggers
)
{
    // A timer cannot be set for more than 49 days.
    private static readonly TimeSpan MaxTimeout = TimeSpan.FromDays(49);

    // How long a cancelled job gets to notice.
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(1);

    private readonly ILogger logger = loggers.CreateLogger("Ludo.Jobs");

    /// <param name="claimed">The job.</param>
    /// <param name="threads">Those of its queue.</param>
    /// <param name="cancelled">Says that someone has cancelled it, or that another node has it now.</param>
    public async Task<Outcome> Run(ClaimedJob claimed, JobThreads threads, CancellationToken cancelled)
    {
        var policy = classes.PolicyOf(claimed.Type);
        var (job, error) = Deserialize(claimed);
        if (job is null)
        {
            // During a rolling deployment, a newer node may be able to run it.
            if (store.IsShared)
                LogCannotRun(logger, claimed.Id, error);
            return Failure(claimed, policy, error!, stackTrace: null, mayRetry: store.IsShared);
        }

        using var timeout = new CancellationTokenSource(
            policy.Timeout > MaxTimeout ? Timeout.InfiniteTimeSpan : policy.Timeout,
            time
        );
        using var either = CancellationTokenSource.CreateLinkedTokenSource(timeout.Token, cancelled);
        var origin = ActivityContext.TryParse(claimed.Trace, null, out var context) ? context : (ActivityContext?)null;
        Task run = runner.Run<object?>(job, threads, origin, either.Token);
        await run.WaitAsync(either.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (!run.IsCompleted)
            await run.WaitAsync(Grace, CancellationToken.None).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (!run.IsCompleted)
            Abandon(claimed, run, threads);

        if (run.IsCompletedSuccessfully)
            return new Outcome(claimed, States.Finished);
        if (cancelled.IsCancellationRequested)
            return new Outcome(claimed, States.Cancelled);
        if (timeout.IsCancellationRequested)
        {
            var reason = $"It did not end within its time-out of {(Duration)policy.Timeout}.";
            LogTimedOut(logger, claimed.Type, claimed.Id, reason);
            return Failure(claimed, policy, reason, stackTrace: null, mayRetry: true);
        }

        // Only the application's stop is left to have cancelled it.
        if (run.Exception?.InnerException is not { } failure)
            return new Outcome(claimed, States.Ready);
        return Failure(
            claimed,
            policy,
            JobErrors.Describe(failure),
            failure.ToString(),
            policy.IsWorthRetrying(failure)
        );
    }

    [LoggerMessage(
        LogLevel.Error,
        "The queued job {Job} ({Id}) is kept as failed. {Reason} The command 'jobs retry' runs it again"
    )]
    internal static partial void LogGivenUp(ILogger logger, string job, Guid id, string reason);

    [LoggerMessage(LogLevel.Warning, "This node cannot run the queued job {Id}. {Reason}", EventName = "LogMisfit")]
    private static partial void LogCannotRun(ILogger logger, Guid id, string? reason);

    [LoggerMessage(LogLevel.Error, "The queued job {Job} ({Id}) was cancelled. {Reason}")]
    private static partial void LogTimedOut(ILogger logger, string job, Guid id, string reason);

    [LoggerMessage(
        LogLevel.Warning,
        "The queued job {Job} ({Id}) ignores its cancellation, and is left running. "
            + "Give Run a CancellationToken, and pass it on"
    )]
    private static partial void LogAbandoned(ILogger logger, string job, Guid id);

    // .NET cannot end a thread, so the queue gets another for as long as the job may be holding one.
    private void Abandon(ClaimedJob claimed, Task run, JobThreads threads)
    {
        LogAbandoned(logger, claimed.Type, claimed.Id);
        runner.StopWaitingFor(run);
        threads.LendThread(until: run);
    }

    private Outcome Failure(ClaimedJob claimed, JobPolicy policy, string reason, string? stackTrace, bool mayRetry)
    {
        var errors = JobErrors.Append(claimed.Errors, store.Clock.Estimate, reason, stackTrace);
        var failures = claimed.Failures + 1;
        if (mayRetry && failures <= policy.Retries)
            return new Outcome(claimed, States.Retrying) { Errors = errors, Delay = policy.DelayAfter(failures) };

        LogGivenUp(logger, claimed.Type, claimed.Id, reason);
        return new Outcome(claimed, States.Failed) { Errors = errors };
    }

    private (Job? Job, string? Error) Deserialize(ClaimedJob claimed)
    {
        if (claimed.Format > QueueSchema.Format)
            return (null, "A newer version of Ludo stored it.");
        if (classes.Find(claimed.Type) is not { } definition)
            return (
                null,
                $"The application has no job class {claimed.Type} any more. "
                    + $"If it was renamed, add [FormerName(\"{claimed.Type}\")]."
            );
        try
        {
            return (JobClasses.Deserialize(definition, claimed.Data), null);
        }
        catch (Exception exception)
        {
            return (null, $"Its data no longer fits {claimed.Type}: {exception.Message}");
        }
    }
}

using Microsoft.Extensions.Logging;

namespace Ludo.Jobs;

/// <summary>Takes back the jobs of workers that have stopped renewing their leases.</summary>
/// <remarks>
/// When a process dies, nothing says which of its jobs killed it. So each runs again, and one that has seen two deaths
/// then runs alone. A third is its own doing, and it fails.
/// </remarks>
internal static partial class Leases
{
    private const int CrashesUntilSuspect = 2;
    private const int BatchSize = 200;

    /// <summary>An expression for the state in which a row waits for a worker.</summary>
    public static string WaitingState { get; } =
        $"CASE WHEN crashes >= {CrashesUntilSuspect} THEN '{States.Suspect}' ELSE '{States.Ready}' END";

    /// <summary>It runs in a transaction, and returns how many jobs it took back.</summary>
    public static async Task<int> RescueExpired(QueueSession session, ILogger logger)
    {
        var expired = await session.Query(
            $"SELECT {ClaimedJob.Columns} FROM ludo_queue WHERE state = '{States.Running}' "
                + $"AND deadline < {session.Clock.LeaseNow} {session.TakeUnlocked(BatchSize)}",
            ClaimedJob.Read
        );
        foreach (var job in expired)
            await Rescue(session, job, logger);
        return expired.Count;
    }

    private static Task<int> Rescue(QueueSession session, ClaimedJob job, ILogger logger)
    {
        var crashes = job.Crashes + 1;
        var (state, reason) = crashes switch
        {
            < CrashesUntilSuspect => (States.Ready, "Its process died, or lost its lease, while it ran."),
            CrashesUntilSuspect => (States.Suspect, "Its process died again, so it will run alone."),
            _ => (
                States.Failed,
                "Its process died a third time, with no other job just started. "
                    + "Look for endless recursion, or for what takes all the memory."
            ),
        };
        if (state == States.Failed)
            JobAttempts.LogGivenUp(logger, job.Type, job.Id, reason);
        else
            LogRescued(logger, job.Type, job.Id, reason);

        return session.Execute(
            $"""
            UPDATE ludo_queue SET state = {Claims.UnlessCancelling(
                $"'{state}'"
            )}, deadline = {session.Clock.Now}, worker = NULL,
                crashes = {crashes}, failures = failures + {(state == States.Failed ? 1 : 0)}, errors = @p0
            WHERE id = '{job.Id:N}'
            """,
            JobErrors.Append(job.Errors, session.Clock.Estimate, reason)
        );
    }

    [LoggerMessage(LogLevel.Warning, "The queued job {Job} ({Id}) will run again. {Reason}")]
    private static partial void LogRescued(ILogger logger, string job, Guid id, string reason);
}

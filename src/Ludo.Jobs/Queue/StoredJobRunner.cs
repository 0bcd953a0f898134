using System.Data.Common;
using Microsoft.Extensions.Logging;

namespace Ludo.Jobs;

/// <summary>Runs a stored job once, and stores it again, for a retry or as failed, if it does not succeed.</summary>
internal sealed partial class StoredJobRunner(
    JobStore store,
    JobRunner runner,
    RetryPolicy policy,
    TimeProvider time,
    ILogger logger,
    Action notifyOutbox
)
{
    private readonly Dictionary<string, CompilerServices.JobDefinition> byName = runner.Definitions.ToDictionary(job =>
        job.Name
    );

    public async Task Run(StoredJob stored)
    {
        var (job, error) = Deserialize(stored);
        if (job is null)
        {
            // During a rolling deployment, a newer node may be able to run it.
            if (store.IsShared)
                LogCannotRun(stored.Id, error);
            await (store.IsShared ? RetryOrGiveUp(stored, error) : GiveUp(stored with { Reason = error }));
            return;
        }

        try
        {
            await runner.Run<object?>(job, CancellationToken.None);
        }
        catch (OperationCanceledException) when (runner.StopTimedOut.IsCancellationRequested)
        {
            await Save(stored, JobTable.Outbox);
        }
        catch (Exception exception)
        {
            await RetryOrGiveUp(stored, $"{exception.GetType().Name}: {exception.Message}");
        }
    }

    private Task RetryOrGiveUp(StoredJob stored, string? reason)
    {
        var failed = stored with { Failures = stored.Failures + 1, Reason = reason };
        return failed.Failures > policy.Retries
            ? GiveUp(failed)
            : Save(failed with { Due = time.GetUtcNow() + policy.DelayAfter(failed.Failures) }, JobTable.Outbox);
    }

    private (Job? Job, string? Error) Deserialize(StoredJob stored)
    {
        if (stored.Format > StoredJob.CurrentFormat)
            return (null, "A newer version of Ludo stored it.");
        if (!byName.TryGetValue(stored.Type, out var definition))
            return (null, $"The application has no job class {stored.Type} any more.");
        try
        {
            return (stored.Deserialize(definition), null);
        }
        catch (Exception exception)
        {
            return (null, $"Its data no longer fits {stored.Type}: {exception.Message}");
        }
    }

    private Task GiveUp(StoredJob job)
    {
        LogGivenUp(job.Type, job.Id, job.Reason);
        return Save(job with { Due = time.GetUtcNow() }, JobTable.Failed);
    }

    // Quartz forgets the job when this returns, so it does not return until the row is safe. If the process
    // ends first, Quartz recovers the job.
    private async Task Save(StoredJob job, string state)
    {
        for (var attempt = 0; ; attempt++)
        {
            try
            {
                await using var connection = await store.Open(default);
                await JobTable.Add(connection, null, job, default, state);
                notifyOutbox();
                return;
            }
            catch (Exception exception)
                when (exception is DbException or IOException or TimeoutException or InvalidOperationException)
            {
                if (attempt == 0)
                    LogSaveFailed(exception, job.Type);
                await Task.Delay(TimeSpan.FromSeconds(1));
            }
        }
    }

    [LoggerMessage(
        LogLevel.Error,
        "The queued job {Job} ({Id}) is kept as failed. {Reason} The command 'jobs retry' runs it again"
    )]
    private partial void LogGivenUp(string job, Guid id, string? reason);

    [LoggerMessage(LogLevel.Warning, "This node cannot run the queued job {Id}. {Reason}", EventName = "LogMisfit")]
    private partial void LogCannotRun(Guid id, string? reason);

    [LoggerMessage(LogLevel.Warning, "The queued job {Job} cannot be stored again yet", EventName = "LogNotKept")]
    private partial void LogSaveFailed(Exception exception, string job);
}

using System.Runtime.ExceptionServices;
using Ludo.Data.Dialects;
using Microsoft.EntityFrameworkCore;

namespace Ludo.Data;

/// <summary>Runs a transaction again when it lost to another, or when a context's execution strategy says so.</summary>
internal sealed class TransactionRetries(
    Database database,
    List<DbContext> contexts,
    int maxRetries,
    Func<bool> canRepeat
)
{
    private const int FirstDelayMilliseconds = 10;
    private const int MaxDelayMilliseconds = 1000;

    private List<TrackedEntities>? trackedBefore;
    private int attempts;
    private bool isCommitting;

    private bool CanRepeat => canRepeat() && trackedBefore!.TrueForAll(tracked => tracked.CanRestore);

    /// <summary>From here on, a lost connection leaves it unknown whether the attempt took effect.</summary>
    public void NoteCommit() => isCommitting = true;

    public async Task<T> Run<T>(Func<Task<T>> attempt, CancellationToken cancellation)
    {
        var strategy = contexts
            .Select(context => context.Database.CreateExecutionStrategy())
            .FirstOrDefault(strategy => strategy.RetriesOnFailure);
        if (strategy is null && maxRetries == 0)
            return await attempt();

        trackedBefore = contexts.ConvertAll(context => new TrackedEntities(context));
        if (strategy is null)
            return await RetryConflicts(attempt, cancellation);

        // A failure that must not be retried passes the strategy as if it were a result.
        ExceptionDispatchInfo? final = null;
        async Task<T> UnderStrategy(CancellationToken token)
        {
            try
            {
                return await RetryConflicts(attempt, token);
            }
            catch (Exception failure) when (!CanRepeat || (isCommitting && !IsConflict(failure)))
            {
                final = ExceptionDispatchInfo.Capture(failure);
                return default!;
            }
        }

        var result = await strategy.ExecuteAsync(UnderStrategy, cancellation);
        final?.Throw();
        return result;
    }

    private async Task<T> RetryConflicts<T>(Func<Task<T>> attempt, CancellationToken cancellation)
    {
        while (true)
        {
            if (attempts > 0)
                trackedBefore!.ForEach(tracked => tracked.Restore());
            attempts++;
            isCommitting = false;
            try
            {
                return await attempt();
            }
            catch (Exception failure) when (attempts <= maxRetries && IsConflict(failure) && CanRepeat)
            {
                // Real time and not the application's clock, which a test may have stopped.
                await Task.Delay(RandomDelay(), cancellation);
            }
        }
    }

    // Transactions that collided would collide again if they all waited equally long.
    private int RandomDelay()
    {
        var limit = Math.Min(FirstDelayMilliseconds * Math.Pow(2, attempts), MaxDelayMilliseconds);
        return Random.Shared.Next((int)limit);
    }

    private bool IsConflict(Exception? failure) =>
        failure is not null
        && (
            database.GetErrorKind(failure) == DatabaseErrorKind.SerializationFailure
            || IsConflict(failure.InnerException)
        );
}

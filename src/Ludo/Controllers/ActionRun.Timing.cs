namespace Ludo.CompilerServices;

// Times one request, for its action's metrics in the status.
public abstract partial class ActionRun
{
    private long started;
    private long waited;
    private DateTime arrived;
    private bool wasAborted;

    /// <summary>
    /// When the request reached its route, in UTC. Few ask, so the date is not read for each request.
    /// </summary>
    internal DateTime Arrived
    {
        get
        {
            if (arrived == default)
                arrived = (Services.Time.GetUtcNow() - Services.Time.GetElapsedTime(started)).UtcDateTime;

            return arrived;
        }
    }

    /// <summary>Counts the time since a timestamp as waiting, and not as work.</summary>
    internal void AddWaitSince(long timestamp) => Interlocked.Add(ref waited, Services.Time.GetTimestamp() - timestamp);

    /// <summary>Counts the time until a task is done as waiting.</summary>
    internal async Task CountAsWaiting(Task task)
    {
        var from = Services.Time.GetTimestamp();
        try
        {
            await task;
        }
        finally
        {
            AddWaitSince(from);
        }
    }

    // A node that is stopping answers 503, which is no fault of the action's.
    private void End(Timings.Run run)
    {
        var elapsed = Services.Time.GetTimestamp() - started;
        var hasFailed = wasAborted || (Http.Response.StatusCode >= 500 && !Services.Stopping.IsCancellationRequested);
        run.End(elapsed, waited, hasFailed);
    }
}

/// <summary>Marks a result that stays open for as long as the client does, so that sending it is waiting.</summary>
internal interface ILongLivedResult;

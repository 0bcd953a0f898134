namespace Ludo;

/// <summary>Timers that outlive the request that starts them.</summary>
internal static class Timers
{
    /// <summary>Starts a timer that does not hold on to the caller's async locals.</summary>
    public static ITimer Start(TimeProvider time, TimerCallback callback, object state, TimeSpan due, TimeSpan period)
    {
        using (ExecutionContext.SuppressFlow())
            return time.CreateTimer(callback, state, due, period);
    }
}

namespace Ludo.Jobs;

/// <summary>The application's clock, with timers that also end on the real one.</summary>
/// <remarks>Quartz waits before it retries a lock, and would wait forever on a test's stopped clock.</remarks>
internal sealed class QuartzTime(TimeProvider time) : TimeProvider
{
    public override TimeZoneInfo LocalTimeZone => time.LocalTimeZone;

    public static TimeProvider Over(TimeProvider time) => time == System ? time : new QuartzTime(time);

    public override DateTimeOffset GetUtcNow() => time.GetUtcNow();

    public override ITimer CreateTimer(TimerCallback callback, object? state, TimeSpan dueTime, TimeSpan period) =>
        new DualTimer(
            time.CreateTimer(callback, state, dueTime, period),
            System.CreateTimer(callback, state, dueTime, period)
        );

    // The callback may run twice, which does no harm to a delay or a time-out.
    private sealed class DualTimer(ITimer own, ITimer real) : ITimer
    {
        public bool Change(TimeSpan dueTime, TimeSpan period) =>
            own.Change(dueTime, period) & real.Change(dueTime, period);

        public void Dispose()
        {
            own.Dispose();
            real.Dispose();
        }

        public ValueTask DisposeAsync()
        {
            Dispose();
            return default;
        }
    }
}

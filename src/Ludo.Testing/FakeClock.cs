using System.Collections.Concurrent;
using Microsoft.Extensions.Time.Testing;

namespace Ludo.Testing;

/// <summary>
/// The clock of an application under test. It drives <c>Delay</c>, <c>Suspend</c>, jobs, and the ages of sessions and
/// of values in memory.
/// </summary>
public sealed class FakeClock : TimeProvider
{
    private readonly FakeTimeProvider time;
    private readonly TimeSpan timeout;
    private readonly ConcurrentDictionary<TrackedTimer, DateTimeOffset> dueTimes = new();

    internal FakeClock(DateTimeOffset now, TimeSpan timeout)
    {
        time = new FakeTimeProvider(now.ToUniversalTime());
        this.timeout = timeout;
    }

    /// <inheritdoc/>
    public override TimeZoneInfo LocalTimeZone => time.LocalTimeZone;

    /// <inheritdoc/>
    public override long TimestampFrequency => time.TimestampFrequency;

    /// <inheritdoc/>
    public override DateTimeOffset GetUtcNow() => time.GetUtcNow();

    /// <inheritdoc/>
    public override long GetTimestamp() => time.GetTimestamp();

    /// <summary>
    /// Moves the clock at once, which wakes all that is due by then. A request that has not yet begun to wait will wait
    /// from the new time.
    /// </summary>
    public void Advance(Duration duration)
    {
        // Continuations run without the test framework's context, as it would in a server.
        var context = SynchronizationContext.Current;
        SynchronizationContext.SetSynchronizationContext(null);
        try
        {
            time.Advance(duration.TimeSpan);
        }
        finally
        {
            SynchronizationContext.SetSynchronizationContext(context);
        }
    }

    /// <summary>
    /// Waits until something in the application has exactly that long left to wait, and then lets that time pass.
    /// </summary>
    /// <exception cref="TimeoutException">
    /// Nothing came to wait for that long. The message lists what is being waited for.
    /// </exception>
    public async Task Pass(Duration duration)
    {
        using var deadline = new CancellationTokenSource(timeout);
        while (!dueTimes.Values.Contains(GetUtcNow() + duration.TimeSpan))
        {
            if (deadline.IsCancellationRequested)
                throw new TimeoutException($"Nothing has begun to wait for {duration}.{Describe()}");
            await Task.Delay(2);
        }

        Advance(duration);
    }

    /// <inheritdoc/>
    public override ITimer CreateTimer(TimerCallback callback, object? state, TimeSpan dueTime, TimeSpan period)
    {
        var timer = new TrackedTimer(this, () => callback(state));
        timer.Change(dueTime, period);
        return timer;
    }

    internal string Describe()
    {
        var waits = dueTimes
            .Values.Select(moment => moment - GetUtcNow())
            .Where(left => left > TimeSpan.Zero)
            .Distinct()
            .Order()
            .ToList();
        if (waits.Count == 0)
            return "";

        var durations = string.Join(", ", waits.Select(left => (Duration)left));
        return $" The fake clock stands still, and these are left to wait on it: {durations}.";
    }

    // A timer that records its due time where Pass can see it.
    private sealed class TrackedTimer : ITimer
    {
        private readonly FakeClock clock;
        private readonly ITimer timer;
        private TimeSpan period;

        public TrackedTimer(FakeClock clock, Action callback)
        {
            this.clock = clock;
            timer = clock.time.CreateTimer(
                _ =>
                {
                    RecordDueTime(clock.GetUtcNow(), period);
                    callback();
                },
                null,
                Timeout.InfiniteTimeSpan,
                Timeout.InfiniteTimeSpan
            );
        }

        public bool Change(TimeSpan dueTime, TimeSpan period)
        {
            var now = clock.GetUtcNow();
            this.period = period;
            var isSet = timer.Change(dueTime, period);
            if (isSet && dueTime != TimeSpan.Zero)
                RecordDueTime(now, dueTime);
            return isSet;
        }

        public void Dispose()
        {
            timer.Dispose();
            clock.dueTimes.TryRemove(this, out _);
        }

        public ValueTask DisposeAsync()
        {
            Dispose();
            return default;
        }

        private void RecordDueTime(DateTimeOffset now, TimeSpan wait)
        {
            if (wait > TimeSpan.Zero)
                clock.dueTimes[this] = now + wait;
            else
                clock.dueTimes.TryRemove(this, out _);
        }
    }
}

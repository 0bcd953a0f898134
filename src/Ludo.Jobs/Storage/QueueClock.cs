using System.Globalization;
using Ludo.Data.Dialects;

namespace Ludo.Jobs;

/// <summary>
/// The time in the queue's SQL, in milliseconds since 1970. It is the database's, which all nodes share.
/// </summary>
/// <remarks>
/// When a test replaces the application's clock, that one says what is due. Leases still go by real time.
/// </remarks>
internal sealed class QueueClock(Dialect dialect, TimeProvider time)
{
    private long offsetTicks;

    /// <summary>An expression for the time that leases are measured in.</summary>
    public string LeaseNow => dialect.ClockExpression ?? Literal(TimeProvider.System.GetUtcNow());

    /// <summary>An expression for the time that jobs are due by.</summary>
    public string Now => IsReplaced ? Literal(time.GetUtcNow()) : LeaseNow;

    public bool IsReplaced => time != TimeProvider.System;

    /// <summary>How far the database's clock was ahead of this node's, when it was last read.</summary>
    public TimeSpan Offset => IsReplaced ? TimeSpan.Zero : new TimeSpan(Volatile.Read(ref offsetTicks));

    /// <summary>This node's estimate of <see cref="Now"/>.</summary>
    public DateTimeOffset Estimate => time.GetUtcNow() + Offset;

    /// <summary>It rounds up, so that nothing is early.</summary>
    public static string Literal(TimeSpan span) =>
        ((long)Math.Ceiling(span.TotalMilliseconds)).ToString(CultureInfo.InvariantCulture);

    public static string Literal(DateTimeOffset moment) =>
        moment.ToUnixTimeMilliseconds().ToString(CultureInfo.InvariantCulture);

    public static DateTimeOffset ToMoment(long milliseconds) =>
        DateTimeOffset.FromUnixTimeMilliseconds(
            Math.Min(milliseconds, DateTimeOffset.MaxValue.ToUnixTimeMilliseconds())
        );

    /// <summary>Takes a value of <see cref="LeaseNow"/> that has just been read.</summary>
    public void Observe(long databaseNow) =>
        Volatile.Write(ref offsetTicks, (ToMoment(databaseNow) - TimeProvider.System.GetUtcNow()).Ticks);
}

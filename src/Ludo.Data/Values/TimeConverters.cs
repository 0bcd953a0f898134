using Microsoft.EntityFrameworkCore.Storage.ValueConversion;

namespace Ludo.Data;

/// <summary>
/// Instants are stored and read in UTC, and all times to the microsecond, which every database can hold.
/// </summary>
internal static class TimeConverters
{
    private static readonly long LastMicrosecond = Truncate(DateTime.MaxValue.Ticks);

    public static ValueConverter Instant { get; } =
        new ValueConverter<DateTime, DateTime>(value => Truncate(ToUtc(value)), stored => RestoreMax(ToUtc(stored)));

    public static ValueConverter WallClock { get; } =
        new ValueConverter<DateTime, DateTime>(
            value => Truncate(WithoutZone(value)),
            stored => RestoreMax(WithoutZone(stored))
        );

    public static ValueConverter Offset { get; } =
        new ValueConverter<DateTimeOffset, DateTimeOffset>(
            value => new DateTimeOffset(Truncate(value.UtcDateTime)),
            stored => new DateTimeOffset(RestoreMax(stored.UtcDateTime))
        );

    public static ValueConverter TimeOfDay { get; } =
        new ValueConverter<TimeOnly, TimeOnly>(value => new TimeOnly(Truncate(value.Ticks)), stored => stored);

    public static ValueConverter Duration { get; } =
        new ValueConverter<TimeSpan, TimeSpan>(value => new TimeSpan(Truncate(value.Ticks)), stored => stored);

    public static long Truncate(long ticks) => ticks - (ticks % TimeSpan.TicksPerMicrosecond);

    // DateTime.MaxValue means "never", and PostgreSQL stores exactly that value as infinity.
    private static DateTime Truncate(DateTime value) =>
        value == DateTime.MaxValue ? value : new DateTime(Truncate(value.Ticks), value.Kind);

    private static DateTime RestoreMax(DateTime stored) =>
        stored.Ticks < LastMicrosecond ? stored : DateTime.SpecifyKind(DateTime.MaxValue, stored.Kind);

    private static DateTime ToUtc(DateTime value) =>
        value.Kind == DateTimeKind.Local ? value.ToUniversalTime() : DateTime.SpecifyKind(value, DateTimeKind.Utc);

    private static DateTime WithoutZone(DateTime value) => DateTime.SpecifyKind(value, DateTimeKind.Unspecified);
}

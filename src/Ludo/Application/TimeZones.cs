using System.Text.RegularExpressions;

namespace Ludo;

/// <summary>Finds time zones by name, and converts between instants and wall-clock times.</summary>
internal static partial class TimeZones
{
    private static readonly TimeSpan Day = TimeSpan.FromDays(1);

    // The most that a DateTimeOffset holds. A few places were further from Greenwich in the 19th century.
    private static readonly TimeSpan MaxOffset = TimeSpan.FromHours(14);

    /// <summary>The zone with an IANA name, or null.</summary>
    /// <remarks>The name may come from a visitor, and .NET reads it as the path of a file.</remarks>
    public static TimeZoneInfo? Find(string? name) =>
        name is not null && IanaName().IsMatch(name) && TimeZoneInfo.TryFindSystemTimeZoneById(name, out var zone)
            ? zone
            : null;

    /// <summary>The instant of a value. One of unspecified kind is taken as UTC.</summary>
    public static DateTimeOffset InstantOf(DateTime time) =>
        new(time.Kind == DateTimeKind.Local ? time.ToUniversalTime() : time, TimeSpan.Zero);

    /// <summary>The same instant, with the offset that the zone has then.</summary>
    public static DateTimeOffset InZone(DateTimeOffset instant, TimeZoneInfo zone) =>
        instant.ToOffset(IsNearEndOfRange(instant.UtcDateTime) ? TimeSpan.Zero : OffsetAt(instant.UtcDateTime, zone));

    /// <summary>The instant at which a zone's clocks show a time, in UTC.</summary>
    /// <remarks>
    /// As in RFC 5545, a time that the clocks show twice is the first, and one that they skip has the offset from
    /// before the gap.
    /// </remarks>
    public static DateTimeOffset FromWallClock(DateTime wallClock, TimeZoneInfo zone)
    {
        var asIfUtc = DateTime.SpecifyKind(wallClock, DateTimeKind.Utc);
        if (IsNearEndOfRange(asIfUtc))
            return asIfUtc;

        var before = OffsetAt(asIfUtc - Day, zone);
        var after = OffsetAt(asIfUtc + Day, zone);
        var isAfterChange = !Shows(zone, wallClock, before) && Shows(zone, wallClock, after);
        return asIfUtc - (isAfterChange ? after : before);
    }

    /// <summary>Whether a zone's clocks show a time while they have an offset.</summary>
    public static bool Shows(TimeZoneInfo zone, DateTime wallClock, TimeSpan offset) =>
        !IsNearEndOfRange(wallClock) && OffsetAt(wallClock - offset, zone) == offset;

    private static TimeSpan OffsetAt(DateTime utc, TimeZoneInfo zone)
    {
        var offset = zone.GetUtcOffset(DateTime.SpecifyKind(utc, DateTimeKind.Utc));
        return TimeSpan.FromTicks(Math.Clamp(offset.Ticks, -MaxOffset.Ticks, MaxOffset.Ticks));
    }

    // MinValue and MaxValue mean "always" and "never", so they are the same in every zone.
    private static bool IsNearEndOfRange(DateTime time) =>
        time < DateTime.MinValue + Day || time > DateTime.MaxValue - Day;

    // The capitals leave out the files that are not zones of their own, such as the machine's "localtime".
    [GeneratedRegex(@"\A[A-Z][A-Za-z0-9_+-]{0,29}(/[A-Z][A-Za-z0-9_+-]{0,29}){0,2}\z")]
    private static partial Regex IanaName();
}

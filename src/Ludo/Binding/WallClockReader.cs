using Ludo.CompilerServices;

namespace Ludo;

/// <summary>Turns a date and time that was sent with no offset into an instant, by the request's time zone.</summary>
internal static class WallClockReader
{
    /// <summary>The zone in which to read a text. Null if it has an offset, is no instant, or no zone is set.</summary>
    public static TimeZoneInfo? ZoneFor<T, TFormat>(ReadOnlySpan<char> text)
        where TFormat : IValueFormat<T> =>
        TFormat.IsInstant && CurrentTimeZone.Value is { } zone && TFormat.LacksOffset(text) ? zone : null;

    /// <summary>The instant in UTC.</summary>
    /// <param name="value">A <see cref="DateTime"/> or a <see cref="DateTimeOffset"/>, as it was parsed.</param>
    /// <param name="zone">The request's zone.</param>
    /// <param name="shown">What the form showed in that field, if that is known.</param>
    public static T ToInstant<T, TFormat>(T value, TimeZoneInfo zone, DateTimeOffset? shown = null)
        where TFormat : IValueFormat<T> =>
        value switch
        {
            DateTime time => (T)(object)Resolve<T, TFormat>(time, zone, shown).UtcDateTime,
            DateTimeOffset time => (T)(object)Resolve<T, TFormat>(time.DateTime, zone, shown),
            _ => value,
        };

    private static DateTimeOffset Resolve<T, TFormat>(DateTime wallClock, TimeZoneInfo zone, DateTimeOffset? shown)
        where TFormat : IValueFormat<T>
    {
        if (shown is not { } original)
            return TimeZones.FromWallClock(wallClock, zone);

        var isUnchanged = original.DateTime == wallClock || TFormat.Truncate(original.DateTime) == wallClock;
        if (isUnchanged)
            return original.ToUniversalTime();

        // An edit within the second of two hours with the same times stays in that one.
        return TimeZones.Shows(zone, wallClock, original.Offset)
            ? new DateTimeOffset(wallClock, original.Offset).ToUniversalTime()
            : TimeZones.FromWallClock(wallClock, zone);
    }
}

namespace Ludo;

/// <summary>The time zone of the request or the view that this flow of execution works for.</summary>
/// <remarks>
/// It flows with the execution context, since <c>Form.Of</c>, <c>Routes</c> and <c>Format</c> are given no request.
/// Where no zone is set it is never written, and so costs nothing.
/// </remarks>
internal static class CurrentTimeZone
{
    private static readonly AsyncLocal<ZoneSource?> Source = new();

    /// <summary>Null if no zone is set, in which case values are neither converted nor marked as UTC.</summary>
    public static TimeZoneInfo? Value => Source.Value?.Read();

    /// <summary>Sets it until the calling async method returns.</summary>
    public static void Enter(ZoneSource? source) => Source.Value = source;

    /// <summary>Sets it until the result is disposed.</summary>
    public static Scope Use(ZoneSource? source)
    {
        var scope = new Scope(Source.Value);
        Source.Value = source;
        return scope;
    }

    /// <summary>Sets it until the result is disposed, unless it is set already.</summary>
    public static Scope UseIfUnset(ZoneSource? source) => Use(Source.Value ?? source);

    /// <summary>An instant as it is shown.</summary>
    public static DateTimeOffset Convert(DateTimeOffset instant) =>
        Value is { } zone ? TimeZones.InZone(instant, zone) : instant;

    /// <summary>
    /// A value as it is shown, if that needs converting. A <see cref="DateTime"/> of unspecified kind is a wall-clock
    /// time already.
    /// </summary>
    public static bool TryConvert<T>(T value, out DateTimeOffset shown)
    {
        DateTimeOffset? instant = value switch
        {
            DateTimeOffset time => time,
            DateTime { Kind: not DateTimeKind.Unspecified } time => TimeZones.InstantOf(time),
            _ => null,
        };
        if (instant is null || Value is not { } zone)
        {
            shown = default;
            return false;
        }

        shown = TimeZones.InZone(instant.Value, zone);
        return true;
    }

    /// <summary>Restores the previous zone when it is disposed.</summary>
    internal readonly struct Scope(ZoneSource? previous) : IDisposable
    {
        public void Dispose() => Source.Value = previous;
    }
}

/// <summary>Holds a zone. A request's can change after it has become current.</summary>
internal class ZoneSource(TimeZoneInfo? zone)
{
    protected TimeZoneInfo? Zone { get; set; } = zone;

    public virtual TimeZoneInfo? Read() => Zone;
}

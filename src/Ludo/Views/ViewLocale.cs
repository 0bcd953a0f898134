namespace Ludo;

/// <summary>The language and the time zone that were set on a view, in place of the request's.</summary>
internal sealed record ViewLocale(string? Lang, ZoneSource? TimeZone);

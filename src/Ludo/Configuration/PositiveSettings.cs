using Microsoft.Extensions.Configuration;

namespace Ludo;

/// <summary>Reads limits and intervals, for which zero makes no sense.</summary>
internal static class PositiveSettings
{
    private static readonly TimeSpan LongestTimer = TimeSpan.FromDays(24);

    public static int GetPositive(this IConfiguration config, string key, int fallback) =>
        config.GetNumber(key, fallback) is > 0 and var number ? number : throw config.Invalid(key, $"It must be more than 0. The default is {fallback}.");

    public static TimeSpan GetPositive(this IConfiguration config, string key, TimeSpan fallback) =>
        config.GetDuration(key, fallback) is { TotalMilliseconds: >= 10 } length && length <= LongestTimer
            ? length
            : throw config.Invalid(key, $"It must be from 10ms to 24d. The default is {(Duration)fallback}.");
}

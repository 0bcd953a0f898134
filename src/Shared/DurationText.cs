#if NETSTANDARD
namespace Ludo.Compiler;

#else
namespace Ludo;

#endif

/// <summary>Reads Play's durations, for the compiler and at run time alike.</summary>
internal static class DurationText
{
    /// <summary>The duration of one or more numbers with units, or null.</summary>
    public static TimeSpan? Parse(string text)
    {
        long total = 0;
        var at = 0;
        do
        {
            var start = at;
            long count = 0;
            for (; at < text.Length && text[at] is >= '0' and <= '9' && at - start < 15; at++)
                count = (count * 10) + (text[at] - '0');
            var digits = at;
            while (at < text.Length && text[at] is >= 'a' and <= 'z')
                at++;

            var unit = text.AsSpan(digits, at - digits) switch
            {
                "ms" => TimeSpan.TicksPerMillisecond,
                "s" => TimeSpan.TicksPerSecond,
                "mn" or "min" or "mi" => TimeSpan.TicksPerMinute,
                "h" => TimeSpan.TicksPerHour,
                "d" => TimeSpan.TicksPerDay,
                _ => 0,
            };
            if (digits == start || unit == 0 || count > (long.MaxValue - total) / unit)
                return null;
            total += count * unit;
        } while (at < text.Length);
        return new TimeSpan(total);
    }

    /// <summary>Why a text is no duration, and the fix.</summary>
    public static string Explain(string text)
    {
        var tidy = string.Concat(text.Where(c => !char.IsWhiteSpace(c))).ToLowerInvariant();
        var meant = new[] { tidy, tidy + "n", tidy + "s" }.FirstOrDefault(candidate => Parse(candidate) is not null);
        var fix = meant is null
            ? "Write whole numbers with the units d, h, mn, s or ms, such as '90s' or '2d4h'."
            : $"Did you mean '{meant}'?";
        return $"'{text}' is not a duration. {fix}";
    }
}

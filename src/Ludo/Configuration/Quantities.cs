using System.Globalization;
using System.Text.RegularExpressions;

namespace Ludo;

/// <summary>Reads durations and sizes as either Play writes them.</summary>
internal static partial class Quantities
{
    private static readonly string[] DecimalPrefixes = ["kilo", "mega", "giga", "tera", "peta"];
    private static readonly string[] BinaryPrefixes = ["kibi", "mebi", "gibi", "tebi", "pebi"];

    /// <summary>Reads <c>500ms</c>, <c>10mn</c>, <c>90 seconds</c> or <c>1h30mn</c>; null for anything else.</summary>
    public static TimeSpan? Duration(string text)
    {
        if (Amounts().Match(text) is not { Success: true } match)
            return null;
        decimal ticks = 0;
        foreach (var (amount, unit) in match.Groups["amount"].Captures.Zip(match.Groups["unit"].Captures))
        {
            if (TicksOf(unit.Value.ToLowerInvariant()) is not { } each)
                return null;
            ticks += decimal.Parse(amount.Value, CultureInfo.InvariantCulture) * each;
            if (ticks > long.MaxValue)
                return null;
        }

        return TimeSpan.FromTicks((long)ticks);
    }

    /// <summary>
    /// Reads a number of bytes, <c>30 MB</c> (powers of 1000), or <c>100k</c> and <c>1 GiB</c> (powers of 1024); null
    /// for anything else.
    /// </summary>
    public static long? Size(string text)
    {
        if (long.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var plain))
            return plain;
        if (Amounts().Match(text) is not { Success: true } match || match.Groups["unit"].Captures is not [var unit])
            return null;
        var bytes =
            double.Parse(match.Groups["amount"].Value, CultureInfo.InvariantCulture)
            * BytesOf(unit.Value.ToLowerInvariant());
        return bytes < long.MaxValue ? (long)Math.Round(bytes.Value) : null;
    }

    private static decimal? TicksOf(string unit) =>
        unit switch
        {
            "ns" or "nano" or "nanos" or "nanosecond" or "nanoseconds" => 0.01m,
            "us" or "micro" or "micros" or "microsecond" or "microseconds" => TimeSpan.TicksPerMicrosecond,
            "ms" or "milli" or "millis" or "millisecond" or "milliseconds" => TimeSpan.TicksPerMillisecond,
            "s" or "sec" or "second" or "seconds" => TimeSpan.TicksPerSecond,
            "m" or "mi" or "mn" or "min" or "minute" or "minutes" => TimeSpan.TicksPerMinute,
            "h" or "hour" or "hours" => TimeSpan.TicksPerHour,
            "d" or "day" or "days" => TimeSpan.TicksPerDay,
            _ => null,
        };

    private static double? BytesOf(string unit)
    {
        if (unit is "b" or "byte" or "bytes")
            return 1;
        var power = "kmgtp".IndexOf(unit[0]);
        if (power < 0)
            return null;
        if (unit[1..] is "b" || unit.TrimEnd('s') == DecimalPrefixes[power] + "byte")
            return Math.Pow(1000, power + 1);
        return unit[1..] is "" or "i" or "ib" || unit.TrimEnd('s') == BinaryPrefixes[power] + "byte"
            ? Math.Pow(1024, power + 1)
            : null;
    }

    [GeneratedRegex(@"^\s*(?:(?<amount>[0-9]{1,15}(?:\.[0-9]{1,9})?)\s*(?<unit>[A-Za-z]+)\s*)+$")]
    private static partial Regex Amounts();
}

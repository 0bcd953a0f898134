using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using System.Text;

namespace Ludo;

/// <summary>
/// A length of time, written as in Play: <c>"250ms"</c>, <c>"1s"</c>, <c>"10mn"</c>, <c>"2d4h"</c>. A bad literal is a
/// compile error.
/// </summary>
public readonly record struct Duration : IParsable<Duration>
{
    private static readonly (string Name, long Ticks)[] Units =
    [
        ("d", TimeSpan.TicksPerDay),
        ("h", TimeSpan.TicksPerHour),
        ("mn", TimeSpan.TicksPerMinute),
        ("s", TimeSpan.TicksPerSecond),
        ("ms", TimeSpan.TicksPerMillisecond),
    ];

    private Duration(TimeSpan length) => TimeSpan = length;

    /// <summary>The same length, in .NET's type.</summary>
    public TimeSpan TimeSpan { get; }

    /// <summary>Reads a duration.</summary>
    /// <exception cref="FormatException">The text is not one.</exception>
    public static implicit operator Duration(string text) => Parse(text);

    /// <summary>Takes a length of time. A negative one, such as a deadline that has passed, is zero.</summary>
    public static implicit operator Duration(TimeSpan length) => new(length < TimeSpan.Zero ? TimeSpan.Zero : length);

    /// <summary>The same length, in .NET's type.</summary>
    public static implicit operator TimeSpan(Duration duration) => duration.TimeSpan;

    /// <summary>Reads a duration. No culture plays a part.</summary>
    /// <exception cref="FormatException">The text is not one.</exception>
    public static Duration Parse(string text) =>
        TryParse(text, out var duration) ? duration : throw new FormatException(DurationText.Explain(text));

    /// <summary>Reads a duration, if the text is one.</summary>
    public static bool TryParse([NotNullWhen(true)] string? text, out Duration duration)
    {
        var length = text is null ? null : DurationText.Parse(text);
        duration = new Duration(length.GetValueOrDefault());
        return length is not null;
    }

    static Duration IParsable<Duration>.Parse(string s, IFormatProvider? provider) => Parse(s);

    static bool IParsable<Duration>.TryParse(string? s, IFormatProvider? provider, out Duration result) =>
        TryParse(s, out result);

    /// <summary>The duration as it would be written, in whole milliseconds.</summary>
    public override string ToString()
    {
        var text = new StringBuilder();
        var rest = TimeSpan.Ticks;
        foreach (var (name, ticks) in Units)
        {
            if (Math.DivRem(rest, ticks, out rest) is > 0 and var count)
                text.Append(CultureInfo.InvariantCulture, $"{count}{name}");
        }

        return text.Length == 0 ? "0s" : text.ToString();
    }
}

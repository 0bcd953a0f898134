using System.Globalization;
using System.Text;

namespace Ludo;

/// <summary>What each type of control can hold, and what a browser sends for it.</summary>
/// <remarks>The rules are HTML's "value sanitization algorithm" of each type, and its line breaks in a form.</remarks>
internal static class BrowserValues
{
    private const string Date = "yyyy-MM-dd";

    private static readonly string[] DatePatterns = [Date + "THH:mm:ss.FFFFFFF", Date + "THH:mm", Date, "yyyy-MM"];
    private static readonly string[] TimePatterns = ["HH:mm:ss.FFFFFFF", "HH:mm"];

    public static bool HasLineBreak(string text) => text.AsSpan().ContainsAny('\r', '\n');

    /// <summary>As much of a text as the control holds. Null if a browser would empty, change or refuse it.</summary>
    /// <param name="type">The control's type.</param>
    /// <param name="text">The field's text.</param>
    /// <param name="step">The control's <c>step</c>, if it has one.</param>
    public static string? Shown(string type, string text, string? step) =>
        type switch
        {
            _ when text.Length == 0 => text,
            "textarea" or "hidden" or "select" or "radio" or "checkbox" => text,
            "date" or "month" or "week" or "datetime-local" => ShownDate(type, text, step),
            "time" => TimeOnly.TryParseExact(text, TimePatterns, CultureInfo.InvariantCulture, default, out var time)
                ? ShownTime(time, step)
                : null,
            "number" or "range" => IsNumber(text) ? text : null,
            "color" => text is ['#', _, _, _, _, _, _] && text.Skip(1).All(char.IsAsciiHexDigit)
                ? text.ToLowerInvariant()
                : null,
            "email" when !Ascii.IsValid(text) => null,
            "url" when !text.Contains(':') => null,
            "email" or "url" => WithoutLineBreaks(text).Trim(' ', '\t', '\f'),
            _ => WithoutLineBreaks(text),
        };

    /// <summary>The notes that turn what a browser sends for an untouched control back into its text.</summary>
    public static IEnumerable<string> Notes(string type, string text, string shown)
    {
        var hasLineFeeds = !text.Contains('\r') && (type == "textarea" || shown.Contains('\n'));
        if (hasLineFeeds)
            return [FieldNotes.LineFeeds];

        var sent = Sent(shown);
        return sent == text ? [] : [FieldNotes.Was([sent], [text])];
    }

    /// <summary>A text as a browser sends it, with CRLF for each line break.</summary>
    public static string Sent(string text) =>
        HasLineBreak(text) ? text.Replace("\r\n", "\n").Replace('\r', '\n').Replace("\n", "\r\n") : text;

    private static string WithoutLineBreaks(string text) => text.Replace("\r", "").Replace("\n", "");

    private static bool IsNumber(string text) =>
        text is [not '+', ..] and [.., >= '0' and <= '9']
        && double.TryParse(
            text,
            NumberStyles.Float & ~NumberStyles.AllowLeadingWhite,
            CultureInfo.InvariantCulture,
            out var number
        )
        && double.IsFinite(number);

    private static string? ShownDate(string type, string text, string? step)
    {
        var culture = CultureInfo.InvariantCulture;
        if (!DateTime.TryParseExact(text, DatePatterns, culture, default, out var date))
            return type == "week" && text is [_, _, _, _, '-', 'W', _, _] ? text : null;

        return type switch
        {
            "date" => date.ToString(Date, culture),
            "month" => date.ToString("yyyy-MM", culture),
            "week" => string.Create(culture, $"{ISOWeek.GetYear(date):0000}-W{ISOWeek.GetWeekOfYear(date):00}"),
            _ => $"{date.ToString(Date, culture)}T{ShownTime(TimeOnly.FromDateTime(date), step)}",
        };
    }

    // A browser counts its steps from the value. So one that is finer than the step would make it refuse 15:00.
    private static string ShownTime(TimeOnly time, string? step)
    {
        var unit = TimeSpan.TicksPerMinute;
        if (step is not null)
        {
            var isWhole = int.TryParse(step, CultureInfo.InvariantCulture, out var seconds);
            if (!isWhole || seconds % 60 != 0)
                unit = isWhole ? TimeSpan.TicksPerSecond : TimeSpan.TicksPerMillisecond;
        }

        var shown = new TimeOnly(time.Ticks - (time.Ticks % unit));
        var pattern = shown.Ticks % TimeSpan.TicksPerMinute == 0 ? "HH:mm" : "HH:mm:ss.FFF";
        return shown.ToString(pattern, CultureInfo.InvariantCulture);
    }
}

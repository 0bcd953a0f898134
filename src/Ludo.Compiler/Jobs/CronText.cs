using System.Globalization;
using System.Text.RegularExpressions;

namespace Ludo.Compiler;

/// <summary>
/// Checks a cron expression in Play's form. Quartz reads it at run time, but cannot be loaded into the compiler.
/// </summary>
internal static class CronText
{
    private static readonly (string Name, int Min, int Max, string Words)[] Fields =
    [
        ("second", 0, 59, ""),
        ("minute", 0, 59, ""),
        ("hour", 0, 23, ""),
        ("day of the month", 1, 31, ""),
        ("month", 1, 12, "JAN FEB MAR APR MAY JUN JUL AUG SEP OCT NOV DEC"),
        ("day of the week", 1, 7, "SUN MON TUE WED THU FRI SAT"),
        ("year", 1970, 2099, ""),
    ];

    private static readonly Regex Range = new(@"\A(?:\*|(?<value>\w+)(?:-(?<value>\w+))?)(?:/(?<step>[0-9]{1,4}))?\z");
    private static readonly Regex SpecialDay = new(@"\A(?:\?|LW?|L-(?:[1-9]|[12][0-9]|30)W?|(?<value>[0-9]+)W)\z");
    private static readonly Regex SpecialWeekday = new(@"\A(?:\?|L|(?<value>[0-9]|[A-Z]{3})(?:L|#[1-5]))\z");

    /// <summary>The cause and the fix, or null for a good expression.</summary>
    public static string? Error(string text)
    {
        var parts = text.ToUpperInvariant().Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries);
        if (parts.Length is not (6 or 7))
            return $"It has {parts.Length} fields. "
                + "Write second, minute, hour, day, month and weekday, as in '0 0 12 * * ?'.";
        if (Enumerable.Range(0, parts.Length).Where(i => !IsValidField(parts[i], i)).ToList() is [var wrong, ..])
            return $"'{parts[wrong]}' is no {Fields[wrong].Name}. "
                + $"Write {Fields[wrong].Min} to {Fields[wrong].Max}, *, a list, a range or a step such as */5.";
        var isAnyDay = parts[3] == "?";
        var isAnyWeekday = parts[5] == "?";
        return isAnyDay == isAnyWeekday
            ? "Exactly one of the two day fields must be '?', as in '0 0 12 * * ?' or '0 0 12 ? * MON'."
            : null;
    }

    private static bool IsValidField(string part, int index)
    {
        var (_, min, max, words) = Fields[index];
        static int Number(string text) =>
            int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var number) ? number : -1;
        bool IsValidMatch(Match found)
        {
            var values = found.Groups["value"].Captures.Cast<Capture>().Select(value => value.Value).ToList();
            var step = found.Groups["step"];
            var areWords = values.Count > 0 && values.TrueForAll(value => words.Split(' ').Contains(value));
            var areInRange = values.TrueForAll(value => Number(value) >= min && Number(value) <= max);
            var hasValidValues = areWords ? !step.Success : areInRange;
            var hasValidStep = !step.Success || (Number(step.Value) >= 1 && Number(step.Value) <= max);

            // Only a range of years cannot wrap around.
            var isInOrder = index < 6 || values.Count < 2 || Number(values[0]) <= Number(values[1]);
            return found.Success && hasValidValues && hasValidStep && isInOrder;
        }

        return (index == 3 && IsValidMatch(SpecialDay.Match(part)))
            || (index == 5 && IsValidMatch(SpecialWeekday.Match(part)))
            || part.Split(',').All(item => IsValidMatch(Range.Match(item)));
    }
}

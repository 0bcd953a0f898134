using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace Ludo;

/// <summary>
/// A piece of a message. <paramref name="Source"/> is its text, which a placeholder also shows when it has no argument.
/// </summary>
internal record MessagePart(string Source);

/// <summary>
/// An argument, as <c>text</c>, <c>number</c>, <c>date</c> or <c>time</c>, or by a .NET <c>format</c>.
/// </summary>
internal sealed record Placeholder(string Source, int Index, string Kind = "text", string? Style = null)
    : MessagePart(Source);

/// <summary>One of several texts, by a number: Java's <c>choice</c>, or ICU's <c>plural</c>.</summary>
internal sealed record Selection(string Source, int Index, bool IsPlural, List<Alternative> Alternatives)
    : MessagePart(Source);

/// <summary>
/// A text for a plural category, for exactly a number (<c>=</c>), from a number on (<c>#</c>), or above it
/// (<c>&lt;</c>).
/// </summary>
internal sealed record Alternative(string Test, double Number, List<MessagePart> Parts);

/// <summary>
/// Reads the placeholders of Play 1 (<c>%s</c>) and of Play 2 (<c>{0}</c>). Whatever is neither is text, so it never
/// fails.
/// </summary>
internal sealed partial class MessageParser
{
    private const int MaxDepth = 8;

    // Translating a pattern from Java's takes the square of its length.
    private const int MaxPatternLength = 256;

    private readonly string text;
    private readonly bool isPrintf;
    private readonly Dictionary<int, int> closingBraces = [];
    private int nextIndex;

    private MessageParser(string text)
    {
        this.text = text;

        // Beside {0}, a percent sign is plain.
        isPrintf = !AnyOpening().IsMatch(text);
        var open = new Stack<int>();
        for (var i = 0; i < text.Length; i++)
        {
            if (text[i] == '{')
                open.Push(i);
            else if (text[i] == '}' && open.TryPop(out var start))
                closingBraces[start] = i;
        }
    }

    /// <summary>Whether something starts like a placeholder and is none.</summary>
    public bool HasError => ErrorOffset >= 0;

    /// <summary>The position of the first such brace, or -1.</summary>
    public int ErrorOffset { get; private set; } = -1;

    public List<MessagePart> Parts => field ??= Read(0, text.Length, count: null, depth: 0);

    public static MessageParser Parse(string text) => new(text);

    [GeneratedRegex(@"\{[0-9]{1,3}\s*[,:}]")]
    private static partial Regex AnyOpening();

    [GeneratedRegex(@"\G\{(?<index>[0-9]{1,3})\s*(?:(?=\})|(?<kind>:)|,\s*(?<kind>[a-zA-Z]+)\s*(?:,|(?=\})))")]
    private static partial Regex Opening();

    [GeneratedRegex(
        @"\G%(?:(?<position>[1-9][0-9]?)\$)?"
            + @"(?:(?<kind>s)"
            + @"|(?<group>,)?(?:0(?<width>[1-9]))?(?<kind>d)"
            + @"|(?<group>,)?(?:\.(?<digits>[0-9]))?(?<kind>f))"
    )]
    private static partial Regex Printf();

    [GeneratedRegex(@"\G\s*(?:(?<test>zero|one|two|few|many|other)|(?<test>=)(?<number>[0-9]{1,9}))\s*(?=\{)")]
    private static partial Regex PluralTest();

    [GeneratedRegex(@"\G\s*(?<number>-?[0-9]{1,15}(?:\.[0-9]{1,15})?)\s*(?<test>[#<≤])")]
    private static partial Regex ChoiceTest();

    // .NET would write that many digits, up to a billion.
    [GeneratedRegex(@"\A\s*[a-zA-Z][0-9]{3}")]
    private static partial Regex HugePrecision();

    private static int Number(Group digits) => int.Parse(digits.ValueSpan, CultureInfo.InvariantCulture);

    // Inside a plural, # stands for the argument that is counted.
    private List<MessagePart> Read(int start, int end, int? count, int depth)
    {
        var parts = new List<MessagePart>();
        var plain = new StringBuilder();
        for (var i = start; i < end; )
        {
            var part = text[i] switch
            {
                '{' => Braced(i, end, count, depth),
                '%' when isPrintf => Percent(i),
                '#' when count is { } index => new Placeholder("#", index, "number"),
                _ => null,
            };
            if (part is null)
            {
                plain.Append(text[i]);
                var isEscape = text[i] == '\'' || (text[i] == '%' && isPrintf);
                var isDoubled = i + 1 < end && text[i + 1] == text[i];
                i += isEscape && isDoubled ? 2 : 1;
                continue;
            }

            if (plain.Length > 0)
                parts.Add(new MessagePart(plain.ToString()));
            plain.Clear();
            parts.Add(part);
            i += part.Source.Length;
        }

        if (plain.Length > 0)
            parts.Add(new MessagePart(plain.ToString()));
        return parts;
    }

    private Placeholder? Percent(int at)
    {
        if (Printf().Match(text, at) is not { Success: true, Groups: var groups } match)
            return null;
        var index = groups["position"].Success ? Number(groups["position"]) - 1 : nextIndex++;
        if (groups["kind"].Value == "s")
            return new Placeholder(match.Value, index);
        var whole = groups["group"].Success
            ? "#,##0"
            : new string('0', groups["width"].Success ? Number(groups["width"]) : 1);
        var precision = groups["digits"].Success ? Number(groups["digits"]) : 6;
        var decimals = groups["kind"].Value == "d" ? 0 : precision;
        return new Placeholder(
            match.Value,
            index,
            "number",
            decimals == 0 ? whole : $"{whole}.{new string('0', decimals)}"
        );
    }

    private MessagePart? Braced(int at, int end, int? count, int depth)
    {
        if (at + 1 == end || !char.IsAsciiDigit(text[at + 1]))
            return null;
        var part = depth < MaxDepth ? ReadPlaceholder(at, end, count, depth) : null;
        if (part is null && ErrorOffset < 0)
            ErrorOffset = at;
        return part;
    }

    private MessagePart? ReadPlaceholder(int at, int end, int? count, int depth)
    {
        var match = Opening().Match(text, at);
        if (!match.Success || !closingBraces.TryGetValue(at, out var close) || close >= end)
            return null;

        var index = Number(match.Groups["index"]);
        var start = at + match.Length;
        var kind = match.Groups["kind"].Value.ToLowerInvariant();
        var alternatives = kind switch
        {
            "plural" => Plural(start, close, index, depth + 1),
            "choice" => Choice(start, close, count, depth + 1),
            _ => null,
        };
        if (alternatives is not null)
            return new Selection(text[at..(close + 1)], index, kind == "plural", alternatives);

        var placeholderKind = kind switch
        {
            "" => "text",
            ":" => "format",
            "number" or "date" or "time" => kind,
            _ => null,
        };
        if (placeholderKind is null || close - start > MaxPatternLength)
            return null;
        if (HugePrecision().IsMatch(text.AsSpan(start..close)))
            return null;

        var style = start < close ? text[start..close].Trim() : null;
        return new Placeholder(text[at..(close + 1)], index, placeholderKind, style);
    }

    // The tests are all read before any text is, so an error costs no second reading of what is nested.
    private List<Alternative>? Plural(int start, int end, int index, int depth)
    {
        List<(Match Test, int Open, int Close)> found = [];
        while (!text.AsSpan(start, end - start).IsWhiteSpace())
        {
            if (
                PluralTest().Match(text, start) is not { Success: true } test
                || !closingBraces.TryGetValue(start + test.Length, out var close)
            )
                return null;
            found.Add((test, start + test.Length, close));
            start = close + 1;
        }

        if (!found.Any(each => each.Test.Groups["test"].Value == "other"))
            return null;
        return found.ConvertAll(each => new Alternative(
            each.Test.Groups["test"].Value,
            each.Test.Groups["number"] is { Success: true } exact ? Number(exact) : 0,
            Read(each.Open + 1, each.Close, index, depth)
        ));
    }

    private List<Alternative>? Choice(int start, int end, int? count, int depth)
    {
        List<(Match Test, int End)> found = [];
        for (var i = start; start < end; start = ++i)
        {
            if (ChoiceTest().Match(text, start) is not { Success: true } test)
                return null;
            while (i < end && text[i] != '|')
                i = closingBraces.GetValueOrDefault(i, i) + 1;
            found.Add((test, i));
        }

        return found.Count == 0
            ? null
            : found.ConvertAll(each => new Alternative(
                each.Test.Groups["test"].Value == "<" ? "<" : "#",
                double.Parse(each.Test.Groups["number"].ValueSpan, CultureInfo.InvariantCulture),
                Read(each.Test.Index + each.Test.Length, each.End, count, depth)
            ));
    }
}

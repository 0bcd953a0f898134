using System.Globalization;
using System.Net;
using System.Text;
using System.Text.RegularExpressions;

namespace Ludo;

/// <summary>Puts arguments into a message. An argument is never read as a message itself.</summary>
/// <param name="language">The language of numbers, dates and plurals.</param>
/// <param name="arguments">The arguments.</param>
/// <param name="page">The page that it is for, if any, which knows the links and the clock.</param>
/// <param name="isHtml">Whether the message's own text is HTML, so that the arguments must be escaped.</param>
internal sealed partial class MessageWriter(
    Messages language,
    object?[] arguments,
    IMessageContext? page = null,
    bool isHtml = false
)
{
    private readonly StringBuilder text = new();

    private IFormatProvider Provider => page ?? (IFormatProvider)language;

    public string Write(List<MessagePart> parts)
    {
        Append(parts);
        return text.ToString();
    }

    private static double? AsNumber(object? value) =>
        value switch
        {
            string digits => double.TryParse(digits, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
                ? number
                : null,
            IConvertible number and not Enum when number.GetTypeCode() is >= TypeCode.SByte and <= TypeCode.Decimal =>
                number.ToDouble(CultureInfo.InvariantCulture),
            _ => null,
        };

    [GeneratedRegex("""([\w:]+)\s*=\s*["']\s*\z""", RegexOptions.RightToLeft)]
    private static partial Regex OpenAttribute();

    private void Append(List<MessagePart> parts)
    {
        foreach (var part in parts)
        {
            if (part is Placeholder placeholder && placeholder.Index < arguments.Length)
                Append(placeholder, arguments[placeholder.Index]);
            else if (part is Selection selection && selection.Index < arguments.Length)
                Append(Choose(selection, AsNumber(arguments[selection.Index]) ?? double.NaN));
            else
                text.Append(part.Source);
        }
    }

    private List<MessagePart> Choose(Selection selection, double number)
    {
        var all = selection.Alternatives;
        if (!selection.IsPlural)
        {
            var reached = all.FindLast(each => each.Test == "<" ? number > each.Number : number >= each.Number);
            return (reached ?? all[0]).Parts;
        }
        var category = PluralRules.Category(language.Lang, number);
        var chosen = all.Find(each => each.Test == "=" && each.Number == number);
        chosen ??= all.Find(each => each.Test == category);
        chosen ??= all.Find(each => each.Test == "other");
        return chosen!.Parts;
    }

    private void Append(Placeholder placeholder, object? value)
    {
        if (value is Markup markup)
        {
            text.Append(
                isHtml || markup.EscapedFor is null ? markup.ToString() : WebUtility.HtmlDecode(markup.ToString())
            );
            return;
        }

        var plain = FormatOrPlain(placeholder, value) ?? "";
        if (!isHtml)
        {
            text.Append(plain);
            return;
        }

        // A message such as <a href="{0}"> puts its argument where a URL starts.
        var before = text.ToString(Math.Max(0, text.Length - 32), Math.Min(32, text.Length));
        var startsUrl =
            OpenAttribute().Match(before) is { Success: true } attribute
            && UrlAttributes.Contains(attribute.Groups[1].Value.ToLowerInvariant());
        text.Append(startsUrl ? SafeUrl(plain) : Escaper.Html.Escape(plain));
    }

    private static string SafeUrl(string url)
    {
        var output = new OutputBuffer();
        output.Append("\""u8);
        Escaper.Html.Write(ref output, url);
        UrlSchemes.Neutralise(ref output, 1);
        var safe = output.Cut(1);
        output.Release();
        return safe;
    }

    // A translator cannot know the argument's type, and a pattern that does not suit it must not fail the page.
    private string? FormatOrPlain(Placeholder placeholder, object? value)
    {
        try
        {
            return Format(placeholder, value);
        }
        catch (FormatException)
        {
            return Format(placeholder with { Kind = "text" }, value);
        }
    }

    private string? Format(Placeholder placeholder, object? value)
    {
        if (value is string && placeholder.Kind == "number" && AsNumber(value) is { } converted)
            value = converted;
        if (CurrentTimeZone.TryConvert(value, out var shown))
            value = shown;
        var isDate = value is DateOnly or DateTime or DateTimeOffset;
        return (value, placeholder.Kind) switch
        {
            (Call call, _) => page?.Relative(call) ?? call.Url,
            (bool flag, _) => flag ? "true" : "false",
            (not IFormattable, _) => value?.ToString(),
            (IFormattable given, "format") => given.ToString(placeholder.Style, Provider),
            (IFormattable number, "number") when AsNumber(number) is not null => number.ToString(
                NumberPattern(placeholder.Style),
                Provider
            ),
            (IFormattable time, "time") when value is TimeOnly or DateTime or DateTimeOffset => time.ToString(
                TimePattern(placeholder.Style),
                Provider
            ),
            (IFormattable date, "date") when isDate => date.ToString(DatePattern(placeholder.Style), Provider),
            (IFormattable date, _) when isDate => date.ToString(
                value is DateOnly ? language.DatePattern : language.DatePattern + " HH:mm",
                Provider
            ),
            (IFormattable other, _) => other.ToString(null, Provider),
        };
    }

    private static string NumberPattern(string? style) =>
        style switch
        {
            null => "#,##0.###",
            "integer" => "N0",
            "percent" => "P0",
            "currency" => "C",
            _ => JavaPatterns.Number(style),
        };

    private static string TimePattern(string? style) =>
        style switch
        {
            "short" => "t",
            null or "medium" or "long" or "full" => "T",
            _ => JavaPatterns.Date(style),
        };

    private string DatePattern(string? style)
    {
        var full = language.Culture.DateTimeFormat.LongDatePattern;
        var withoutWeekday = full.Replace("dddd", "", StringComparison.Ordinal).Trim(' ', ',');
        return style switch
        {
            "short" => "d",
            null or "medium" => withoutWeekday.Replace("MMMM", "MMM", StringComparison.Ordinal),
            "long" => withoutWeekday,
            "full" => full,
            _ => JavaPatterns.Date(style),
        };
    }
}

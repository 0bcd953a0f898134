using System.Net;
using System.Text.RegularExpressions;
using Ludo.CompilerServices;

namespace Ludo;

/// <summary>
/// Fits the value of an input or a textarea in the body of <c>#{field}</c> to its control, and adds its notes.
/// </summary>
/// <remarks>It reads the output, since the type of such a control is often an argument of a tag.</remarks>
internal static partial class HandWrittenControls
{
    private const string Attributes = """(?<attributes>(?>"[^"]*"|'[^']*'|[^'">])*)""";

    /// <summary>Whether some control would not send the field's text back as it is.</summary>
    public static bool MayLose(FormField field) =>
        field.Value is [var first, ..] and [.., var last] text
        && (
            field.Member?.Kind is FormMemberKind.Date or FormMemberKind.Time or FormMemberKind.DateTime
            || BrowserValues.HasLineBreak(text)
            || char.IsWhiteSpace(first)
            || char.IsWhiteSpace(last)
        );

    /// <summary>
    /// Takes back the output from a position on, and writes it again with the field's control mended.
    /// </summary>
    public static void Mend(Page page, FormField field, int start)
    {
        var output = page.Buffer.Cut(start);
        var html = new Html(page);
        var written = 0;
        foreach (Match control in Control().Matches(output))
        {
            var attributes = control.Groups["attributes"];
            Group? Find(string name) =>
                Attribute()
                    .Matches(output[..(attributes.Index + attributes.Length)], attributes.Index)
                    .FirstOrDefault(each => each.Groups["name"].Value.Equals(name, StringComparison.OrdinalIgnoreCase))
                    ?.Groups["value"];

            var isTextarea = control.Groups["text"].Success;
            var value = isTextarea ? control.Groups["text"] : Find("value");
            var type = isTextarea ? "textarea" : Find("type")?.Value.ToLowerInvariant() ?? "text";
            var showsField =
                WebUtility.HtmlDecode(Find("name")?.Value) == field.Name
                && WebUtility.HtmlDecode(value?.Value) == field.Value;
            if (!showsField || BrowserValues.Shown(type, field.ExactValue!, Find("step")?.Value) is not { } shown)
                continue;

            var lineBreak = isTextarea && shown is ['\r' or '\n', ..] ? "\n" : "";
            html.Raw(output[written..value!.Index]).Raw(lineBreak).Text(shown);
            written = control.Index + control.Length;
            html.Raw(output[(value.Index + value.Length)..written]);
            html.Notes(field.Name, BrowserValues.Notes(type, field.ExactValue!, shown));
        }

        html.Raw(output[written..]);
    }

    [GeneratedRegex(
        $@"<input\b{Attributes}>|<textarea\b{Attributes}>(?<text>[^<]*)</textarea>",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Control();

    [GeneratedRegex("""(?<name>[^\s="'/]+)\s*=\s*(?:"(?<value>[^"]*)"|'(?<value>[^']*)'|(?<value>[^\s"']+))""")]
    private static partial Regex Attribute();
}

using System.Text.RegularExpressions;

namespace Ludo.Compiler;

/// <summary>
/// Warns of a hand-written checkbox for a member that is true by default. Unticked, it sends nothing, so the member
/// stays true.
/// </summary>
internal static class StuckCheckboxes
{
    private const RegexOptions Options = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant;

    private static readonly Regex Input = new(@"<input\b[^<>]*", Options);
    private static readonly Regex Checkbox = new(@"\btype\s*=\s*[""']?checkbox", Options);
    private static readonly Regex Hidden = new(@"\btype\s*=\s*[""']?hidden", Options);
    private static readonly Regex Name = new(@"\sname\s*=\s*[""']?([\w.\[\]]+)", Options);

    /// <summary>Those with a literal name.</summary>
    public static IEnumerable<DiagnosticInfo> InText(TextNode text, FieldScope scope, Template template)
    {
        foreach (var input in Input.Matches(text.At.Text).Cast<Match>().Where(each => Checkbox.IsMatch(each.Value)))
        {
            var name = NameOf(input);
            if (scope.Follow(name) is not ({ Member: { IsTrueByDefault: true } member }, null))
                continue;
            var hasTwin = Input
                .Matches(template.File.Text)
                .Cast<Match>()
                .Any(other => Hidden.IsMatch(other.Value) && NameOf(other) == name);
            if (!hasTwin)
                yield return Warning(text.At.Slice(input.Index, input.Length), member, template);
        }
    }

    /// <summary>The one in the body of a <c>#{field}</c>.</summary>
    public static IEnumerable<DiagnosticInfo> InField(TagNode tag, FieldScope field, Template template)
    {
        var markup = string.Concat(Template.Flatten(tag.Body).OfType<TextNode>().Select(text => text.At.Text));
        var hasLiteralName = Name.IsMatch(markup);
        if (
            field.Member is { IsTrueByDefault: true } member
            && Checkbox.IsMatch(markup)
            && !Hidden.IsMatch(markup)
            && !hasLiteralName
        )
            yield return Warning(tag.At, member, template);
    }

    private static string NameOf(Match input) => Name.Match(input.Value).Groups[1].Value;

    private static DiagnosticInfo Warning(Snippet at, MemberModel member, Template template) =>
        new(
            FormDiagnostics.StuckCheckbox,
            template.File.Span(at.Start, at.Text.Length),
            $"An unticked box sends nothing, and '{member.Name}' is true by default, so it can never be turned off. "
                + $"Use #{{input '{member.FieldName}' /}}, or add a hidden input of the same name with value=\"false\"."
        );
}

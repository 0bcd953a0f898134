using System.Text;
using System.Text.RegularExpressions;

namespace Ludo.Compiler;

/// <summary>Finds an attribute whose closing quote was left out, which turns all later quotes inside out.</summary>
internal static class UnclosedQuotes
{
    private static readonly Regex Attribute = new("""(?<=[\w-])=(?:"[^"]*"?|'[^']*'?)""");

    // A value that runs on ends at the opening quote of another attribute, or holds the end of a line of markup.
    private static readonly Regex RunOn = new("""\s[\w:@.-]+=["']\z|(?<!=)>\s*\n""", RegexOptions.RightToLeft);

    /// <summary>Puts such a quote in place of the errors on later lines that follow from it.</summary>
    public static List<DiagnosticException> Explain(List<DiagnosticException> errors, Template template)
    {
        if (!errors.Exists(IsAboutContext) || template.Name.Format is not ("html" or "xml"))
            return errors;
        var markup = MarkupOf(template);
        var unclosed = Attribute.Matches(markup).Cast<Match>().FirstOrDefault(found => IsUnclosed(found.Value));
        if (unclosed is null)
            return errors;

        var lineEnd = markup.IndexOf('\n', unclosed.Index);
        var consequences = errors.FindAll(error => IsAboutContext(error) && lineEnd >= 0 && error.At.Start > lineEnd);
        if (consequences.Count == 0)
            return errors;
        var quote = new Snippet(unclosed.Index + 1, unclosed.Value.Substring(1, 1));
        var cause = new DiagnosticException(
            TemplateDiagnostics.UnfinishedMarkup,
            quote,
            $"This quote is not closed, so what follows is read as part of the attribute. "
                + $"Add the missing {quote.Text}."
        );
        return [cause, .. errors.Except(consequences)];
    }

    private static bool IsAboutContext(DiagnosticException error) =>
        error.Kind == TemplateDiagnostics.UnquotedAttribute
        || error.Kind == TemplateDiagnostics.UnsafeContext
        || error.Kind == TemplateDiagnostics.AmbiguousContext
        || error.Kind == TemplateDiagnostics.UnfinishedMarkup;

    private static bool IsUnclosed(string attribute) =>
        attribute.Length < 3 || attribute[attribute.Length - 1] != attribute[1] || RunOn.IsMatch(attribute);

    // The template's own text at its positions, and its line breaks, with spaces for all else.
    private static string MarkupOf(Template template)
    {
        var markup = new StringBuilder();
        foreach (var c in template.File.Text)
            markup.Append(c == '\n' ? c : ' ');
        foreach (var node in Template.Flatten(template.Nodes).OfType<TextNode>())
        {
            markup.Remove(node.At.Start, node.At.Text.Length);
            markup.Insert(node.At.Start, node.At.Text);
        }

        return markup.ToString();
    }
}

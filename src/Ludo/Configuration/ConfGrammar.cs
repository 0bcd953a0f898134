using System.Text.RegularExpressions;

namespace Ludo;

/// <summary>Which of the two grammars a conf file is in. Nothing marks it, so its content has to tell.</summary>
/// <param name="IsHocon">HOCON, or else properties.</param>
/// <param name="Line">The line that settled it, or 0 if the file reads alike in both.</param>
internal readonly partial record struct ConfGrammar(bool IsHocon, int Line)
{
    public static ConfGrammar Of(ConfFile file)
    {
        var entries = PropertiesParser.Parse(file.Text);
        var keys = entries.Select(entry => entry.Key).ToHashSet(StringComparer.Ordinal);
        string TextOf(Property entry) => file.Text[entry.KeyStart..entry.End].TrimEnd();
        int FirstLine(Func<string, bool> test) =>
            entries.Find(entry => test(TextOf(entry))) is { } found ? file.At(found.KeyStart).Line : 0;

        if (FirstLine(OnlyHocon().IsMatch) is > 0 and var hocon)
            return new ConfGrammar(true, hocon);
        if (FirstLine(OnlyProperties().IsMatch) is > 0 and var properties)
            return new ConfGrammar(false, properties);
        if (FirstLine(QuotedList().IsMatch) is > 0 and var list)
            return new ConfGrammar(true, list);

        bool IsHint(string line) =>
            LikeHocon().IsMatch(line) || Reference().Matches(line).Any(match => keys.Contains(match.Groups[1].Value));
        var hint = FirstLine(IsHint);
        if (hint == 0)
            return default;

        // In HOCON 'mail.smtp.host' would wipe out 'mail.smtp'. But the application.conf of early Play 2 has 'logger'
        // and 'logger.play'.
        var pairs = ParentsAndChildren(entries).Where(pair => pair.Parent.Key.Split('.')[0] != "logger");
        if (FirstLine(ObjectValue().IsMatch) == 0 && pairs.FirstOrDefault() is { Child: { } child })
        {
            return new ConfGrammar(false, file.At(child.KeyStart).Line);
        }

        return HoconParser.FirstError(file) is { } error
            ? new ConfGrammar(false, error.Line)
            : new ConfGrammar(true, hint);
    }

    /// <summary>
    /// Each entry whose key continues another's, such as <c>db.url</c> and <c>db</c>, with that other.
    /// </summary>
    public static IEnumerable<(Property Parent, Property Child)> ParentsAndChildren(List<Property> entries)
    {
        var byKey = entries.ToLookup(entry => entry.Key, StringComparer.Ordinal);
        foreach (var child in entries)
        {
            var key = child.Key;
            foreach (var dot in Enumerable.Range(0, key.Length).Where(i => key[i] == '.').Take(ConfContext.MaxDepth))
            {
                if (byKey[key[..dot]].FirstOrDefault() is { } parent)
                    yield return (parent, child);
            }
        }
    }

    // A brace or bracket that opens a line or stays open, a quoted key, an include, +=, ${?X} or triple quotes.
    [GeneratedRegex("""^([{}\]"]|include\s*("|\w+\()|[^\s=:{]+\s*(\{|\+=|[=:]\s*([{\[]\s*($|#|//)|"{3})))|\$\{\?""")]
    private static partial Regex OnlyHocon();

    // %id., @include., a continued line, or a # inside a bare word.
    [GeneratedRegex("""^(%[\w-]+\.|@include\.|[^"#]*[^\s"#]#)|\\\n""")]
    private static partial Regex OnlyProperties();

    [GeneratedRegex("""^[^\s=:]+\s*[=:]\s*\[\s*["]""")]
    private static partial Regex QuotedList();

    // A // comment, a trailing comment, or a value that is quoted, a list, an object or null.
    [GeneratedRegex("""^//|\s(#\s|//)|^[^\s=:]+\s*[=:]\s*(["\[{]|null$|\$\{[^}]*\}")""")]
    private static partial Regex LikeHocon();

    // With a bare key, which JSON in a properties file cannot have.
    [GeneratedRegex("""^[^\s=:]+\s*[=:]\s*\{\s*[\w.-]+\s*[=:]""")]
    private static partial Regex ObjectValue();

    [GeneratedRegex(@"\$\{([\w.-]+)\}")]
    private static partial Regex Reference();
}

using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis.CSharp;

namespace Ludo.Compiler;

/// <summary>Reads an action's parentheses: Play 1's <c>(id:'faq')</c> and Play 2's <c>(page: Int ?= 1)</c>.</summary>
internal static class ArgumentParser
{
    private static readonly Regex Argument = new(
        """
        \A(?: (?<name>[\w.]+) | `(?<name>\w+)` | \{(?<name>[\w.]+)\} | '(?<name>[\w.]+)' ) \s*
        (?: : \s* (?:
            (?<type>
                (?!(?:true|false|null)\z) [\p{L}_][\w.]*
                (?:\[[\w.\[\],\s]*\] | <[\w.<>,?\s]*>)? (?:\?(?!=))?
            ) \s*
            | (?<value>[^=?\s].*)
        ) )?
        (?: (?<default>\?)? = \s* (?<value>.+) )? \z
        """,
        RegexOptions.IgnorePatternWhitespace
    );

    private static readonly Regex Wrapped = new(
        @"\A(?:[\w.]+\.)?(?:(?<list>List|Seq|Vector|Set|Array)|Some|Option|Optional\.of)\((?<inner>.*)\)\z"
    );
    private static readonly Regex Nothing = new(@"\A(?:null|None|(?:[\w.]+\.)?(?:Option|Optional)\.empty(?:\(\))?)\z");
    private static readonly Regex EmptyList = new(
        @"\A(?:Nil|(?:[\w.]+\.)?(?:List|Seq|Vector|Set|Array)\.empty(?:\[[\w.]+\])?)\z"
    );

    /// <summary>
    /// Reads from an opening parenthesis to the end of the line. Returns null after reporting an error.
    /// </summary>
    public static List<ArgumentSyntax>? Parse(Word list, List<DiagnosticInfo> diagnostics)
    {
        if (
            !list.Text.EndsWith(")", StringComparison.Ordinal)
            || Unquoted(list.Text).LastOrDefault() != list.Text.Length - 1
        )
            return Reject(
                list,
                "The arguments do not end with the line. "
                    + "Close each quote and the parenthesis, and start a comment with '#'.",
                diagnostics
            );

        List<ArgumentSyntax> arguments = [];
        var names = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        foreach (var entry in Split(list.Slice(1, list.Text.Length - 2)))
        {
            var found = Argument.Match(entry.Text);
            if (!found.Success)
                return Reject(
                    entry,
                    $"'{entry.Text}' is not an argument. "
                        + $"Write name, name:'value', name: Type = value or name: Type ?= default.",
                    diagnostics
                );

            Word? Part(string group) =>
                found.Groups[group] is { Success: true } part ? entry.Slice(part.Index, part.Length) : null;
            var name = Part("name")!.Value;
            if (!names.Add(name.Text))
                return Reject(name, $"The argument '{name.Text}' is given twice. Remove one.", diagnostics);
            var type = Part("type");
            var value = Part("value");
            if (value is null && type is { } word && IsFormat(name, word))
            {
                value = word;
                type = null;
            }

            var read = value is { } written ? ReadValue(written) : null;
            arguments.Add(new ArgumentSyntax(name, type, read, found.Groups["default"].Success));
        }

        return arguments;
    }

    /// <summary>The positions in a text that are outside quotes.</summary>
    public static IEnumerable<int> Unquoted(string text)
    {
        var quote = '\0';
        for (var i = 0; i < text.Length; i++)
        {
            if (quote == '\0' && text[i] is '"' or '\'')
                quote = text[i];
            else if (quote == '\0')
                yield return i;
            else if (text[i] == '\\')
                i++;
            else if (text[i] == quote)
                quote = '\0';
        }
    }

    public static ValueSyntax ReadValue(Word word)
    {
        if (Nothing.IsMatch(word.Text))
            return new ValueSyntax([], IsList: false, word);
        if (EmptyList.IsMatch(word.Text))
            return new ValueSyntax([], IsList: true, word);
        if (Wrapped.Match(word.Text) is not { Success: true } wrapped)
            return new ValueSyntax([Unquote(word.Text)], IsList: false, word);
        var inner = wrapped.Groups["inner"];
        return new ValueSyntax(
            [.. Split(word.Slice(inner.Index, inner.Length)).Select(item => Unquote(item.Text))],
            wrapped.Groups["list"].Success,
            word
        );
    }

    // In "format: xml" the word is a value, though after a space it is otherwise a type.
    private static bool IsFormat(Word name, Word word) =>
        name.Text.Equals("format", StringComparison.OrdinalIgnoreCase)
        && word.Text.All(c => c is (>= 'a' and <= 'z') or (>= '0' and <= '9'))
        && SyntaxFacts.GetKeywordKind(word.Text) == SyntaxKind.None;

    private static string Unquote(string text) =>
        text is ['"', .., '"'] or ['\'', .., '\'']
            ? Regex.Replace(text.Substring(1, text.Length - 2), @"\\(.)", escape => escape.Groups[1].Value switch
                {
                    "n" => "\n",
                    "t" => "\t",
                    var c => c,
                })
            : text;

    private static IEnumerable<Word> Split(Word list)
    {
        var start = 0;
        var depth = 0;
        foreach (var i in Unquoted(list.Text))
        {
            depth += list.Text[i] switch
            {
                '(' or '[' or '<' => 1,
                ')' or ']' or '>' => -1,
                _ => 0,
            };
            if (list.Text[i] != ',' || depth > 0)
                continue;
            yield return list.Slice(start, i - start).Trim();
            start = i + 1;
        }

        if (list.Slice(start).Trim() is { Text.Length: > 0 } last)
            yield return last;
    }

    private static List<ArgumentSyntax>? Reject(Word word, string message, List<DiagnosticInfo> diagnostics)
    {
        diagnostics.Add(new DiagnosticInfo(RouteDiagnostics.BadArguments, word.Span, message));
        return null;
    }
}

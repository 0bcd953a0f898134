using System.Text;
using System.Text.RegularExpressions;

namespace Ludo.Compiler;

/// <summary>Reads a path in either of Play's syntaxes.</summary>
internal sealed class PathParser
{
    private const int MaxSegments = 100;
    private const string Name = @"[\p{L}_][\p{L}\p{Nd}_]*";
    private const string Quoted = $"(?:(?<name>{Name})|`(?<name>{Name})`)";

    private static readonly Regex Capture = new(
        $@"\G(?:\{{(?:<(?<regex>[^>]+)>)?(?<name>{Name}(?:\.{Name})*)\}}|\${Quoted}<(?<regex>[^>]+)>"
            + $@"|(?<colon>:){Quoted}|(?<star>\*){Quoted}|(?<regex>\.[*+])(?![\p{{L}}_]))"
    );

    private readonly Word word;
    private readonly Func<string, bool> isListed;
    private readonly StringBuilder literal = new();
    private readonly HashSet<string> names = new(StringComparer.OrdinalIgnoreCase);
    private List<PathPart> parts = [];
    private DiagnosticInfo? diagnostic;

    private PathParser(Word word, Func<string, bool> isListed)
    {
        this.word = word;
        this.isListed = isListed;
    }

    /// <summary>Returns null after reporting an error.</summary>
    /// <param name="word">The path.</param>
    /// <param name="isListed">
    /// Whether the action lists a name. Inside a segment, <c>:name</c> is plain text unless it does.
    /// </param>
    /// <param name="diagnostics">Takes the error.</param>
    public static PathSyntax? Parse(Word word, Func<string, bool> isListed, List<DiagnosticInfo> diagnostics)
    {
        var parser = new PathParser(word, isListed);
        var path = parser.Read();
        if (parser.diagnostic is null)
            return path;
        diagnostics.Add(parser.diagnostic);
        return null;
    }

    /// <summary>
    /// Text as it stands in a request: escapes are kept, in upper case, and what a browser would encode is encoded.
    /// </summary>
    public static string Encode(string text) =>
        Regex.Replace(text, @"%[0-9a-fA-F]{2}|[^a-zA-Z0-9\-._~!$&'()*+,;=:@/%]+|%", found =>
            found.Length == 3 && found.Value[0] == '%'
                ? found.Value.ToUpperInvariant()
                : string.Concat(Encoding.UTF8.GetBytes(found.Value).Select(b => $"%{b:X2}"))
        );

    private PathSyntax Read()
    {
        var text = word.Text;
        var optionalSlash = text.EndsWith("/?", StringComparison.Ordinal);
        var end = optionalSlash ? text.Length - 1 : text.Length;
        List<PathPart>? host = null;
        for (var at = 0; at < end && diagnostic is null; )
        {
            if (text[at] == '/' && host is null)
            {
                host = Finish();
                CheckHost(host, at);
            }

            at += ReadCapture(at) ?? ReadCharacter(at);
        }

        if (host is null)
            Reject(0, text.Length, $"The path '{text}' does not start with a slash. Write '/{text}'.");
        if (text.Count(c => c == '/') > MaxSegments)
            Reject(0, text.Length, $"The path has more than {MaxSegments} segments. Shorten it.");

        // The root has no form without its slash.
        optionalSlash &= parts.Count > 0 || literal.Length > 1;
        if (optionalSlash && literal.Length > 0)
            literal.Length--;
        return new PathSyntax([.. host ?? []], [.. Finish()], optionalSlash);
    }

    private int? ReadCapture(int at)
    {
        if (
            word.Text[at] is not ('{' or '$' or ':' or '*' or '.')
            || Capture.Match(word.Text, at) is not { Success: true } found
        )
            return null;
        var name = found.Groups["name"];
        if (found.Groups["colon"].Success && (at == 0 || word.Text[at - 1] != '/') && !isListed(name.Value))
            return null;

        var regex = found.Groups["star"].Success ? ".+" : null;
        if (found.Groups["regex"] is { Success: true } written)
        {
            regex = RouteRegex.Translate(written.Value);
            if (RouteRegex.Error(regex) is { } reason)
            {
                var message =
                    $"'{written.Value}' is not a regular expression: {reason} Correct it; it cannot hold '>' "
                    + $"or a space.";
                diagnostic ??= new DiagnosticInfo(
                    RouteDiagnostics.BadRegex,
                    word.Slice(written.Index, written.Length).Span,
                    message
                );
                return found.Length;
            }
        }

        var isBound = name.Success && name.Value != "_";
        if (isBound && !names.Add(name.Value))
            Reject(name.Index, name.Length, $"The path has '{name.Value}' twice. Give each value its own name.");
        Flush();
        var span = name.Success ? word.Slice(name.Index, name.Length).Span : word.Slice(at, found.Length).Span;
        parts.Add(
            new CapturePart(
                isBound ? name.Value : null,
                regex,
                regex is not null && RouteRegex.CanMatchSlash(regex),
                span
            )
        );
        return found.Length;
    }

    private int ReadCharacter(int at)
    {
        var error = word.Text[at] switch
        {
            '{' or '}' => "This brace is not part of a value. "
                + "Write '{name}' or '{<regex>name}', with no space, and no '>' in the regex.",
            '<' or '>' => "This bracket is not part of a value. "
                + "Write '{<regex>name}' or '$name<regex>', with no space in the regex.",
            '?' => "Only a last slash can be optional, as in '/books/?'. "
                + "Write one line for each form of the path; the query is not part of it.",
            '*' => "A wildcard needs a name. Write '*rest'.",
            '#' => "A browser never sends what follows '#'. Remove it, or write '%23'.",
            '[' or '\\' or '|' => "Text outside a value is matched as it is, not as a regular expression. "
                + "Write '{<regex>name}', or percent-encode the character.",
            _ => null,
        };
        if (error is not null)
            Reject(at, 1, error);
        literal.Append(word.Text[at]);
        return 1;
    }

    private void CheckHost(List<PathPart> host, int length)
    {
        var text = word.Text.Substring(0, length);
        if (
            host is [LiteralPart { Text: var name }]
            && !name.Contains(".")
            && !name.StartsWith("localhost", StringComparison.OrdinalIgnoreCase)
        )
            Reject(
                0,
                length,
                $"The path '{word.Text}' does not start with a slash, and '{text}' is not a host name. "
                    + $"Write '/{word.Text}'."
            );
        else if (host.Count(part => part is CapturePart) > 1)
            Reject(0, length, "A host can hold one value. Capture the whole variable part under one name.");
        else if (host.OfType<LiteralPart>().Any(part => !Regex.IsMatch(part.Text, @"\A[a-zA-Z0-9._-]+\z")))
            Reject(0, length, $"'{text}' is not a host name. Write it in ASCII, with no scheme and no port.");
    }

    private List<PathPart> Finish()
    {
        Flush();
        var finished = parts;
        parts = [];
        return finished;
    }

    private void Flush()
    {
        if (literal.Length > 0)
            parts.Add(new LiteralPart(Encode(literal.ToString())));
        literal.Clear();
    }

    private void Reject(int start, int length, string message) =>
        diagnostic ??= new DiagnosticInfo(RouteDiagnostics.BadPath, word.Slice(start, length).Span, message);
}

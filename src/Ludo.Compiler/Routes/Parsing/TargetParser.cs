using System.Globalization;
using System.Text.RegularExpressions;

namespace Ludo.Compiler;

/// <summary>Reads what follows a route's path.</summary>
internal static class TargetParser
{
    private const string Name = @"(?:[\p{L}\p{Nd}_]|\{\w+\})+";

    private static readonly Regex Action = new(
        $@"\A@?(?<controller>{Name}(?:\.{Name})*)\.(?<action>{Name})\s*(?<open>\(|\z)"
    );
    private static readonly Regex Prefixed = new(@"\A(?<kind>\w+):\s*(?<rest>.*)\z");

    /// <summary>The target without a comment after it.</summary>
    public static Word WithoutComment(Word word)
    {
        var comment = ArgumentParser
            .Unquoted(word.Text)
            .FirstOrDefault(i => i > 0 && word.Text[i] == '#' && char.IsWhiteSpace(word.Text[i - 1]));
        return comment > 0 ? word.Slice(0, comment).Trim() : word;
    }

    /// <summary>Returns null after reporting an error.</summary>
    public static TargetSyntax? Parse(Word word, List<DiagnosticInfo> diagnostics)
    {
        var text = word.Text;
        if (int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var status))
            return status is >= 200 and <= 599
                ? new StatusSyntax(status)
                : Reject(word, $"{text} is not a status. Use 200 to 599.", diagnostics);
        if (Prefixed.Match(text) is { Success: true } prefixed)
            return ParsePrefixed(word, prefixed, diagnostics);

        var action = Action.Match(text);
        if (!action.Success)
            return Reject(
                word,
                $"'{text}' is not an action. Write 'Controller.action', 'staticDir:folder', 'staticFile:file' "
                    + $"or a status.",
                diagnostics
            );

        var arguments =
            action.Groups["open"].Length == 0
                ? []
                : ArgumentParser.Parse(word.Slice(action.Groups["open"].Index), diagnostics);
        return arguments is null
            ? null
            : new ActionSyntax(
                Part(word, action.Groups["controller"]),
                Part(word, action.Groups["action"]),
                [.. arguments]
            );
    }

    private static TargetSyntax? ParsePrefixed(Word word, Match prefixed, List<DiagnosticInfo> diagnostics)
    {
        var kind = prefixed.Groups["kind"].Value;
        var rest = Part(word, prefixed.Groups["rest"]);
        return kind.ToUpperInvariant() switch
        {
            not ("STATICDIR" or "STATICFILE" or "MODULE") => Reject(
                word,
                $"'{kind}:' is not a kind of route. "
                    + Suggestions.DidYouMean(
                        kind + ":",
                        ["staticDir:", "staticFile:", "module:"],
                        "Use 'staticDir:', 'staticFile:' or 'module:'."
                    ),
                diagnostics
            ),
            _ when rest.Text.Length == 0 => Reject(
                word,
                $"'{kind}:' names nothing. Write a name after the colon.",
                diagnostics
            ),
            "MODULE" => new IncludeSyntax(rest),
            var upper => new StaticSyntax(rest, IsFolder: upper == "STATICDIR"),
        };
    }

    private static Word Part(Word word, Group group) => word.Slice(group.Index, group.Length);

    private static TargetSyntax? Reject(Word word, string message, List<DiagnosticInfo> diagnostics)
    {
        diagnostics.Add(new DiagnosticInfo(RouteDiagnostics.MalformedLine, word.Span, message));
        return null;
    }
}

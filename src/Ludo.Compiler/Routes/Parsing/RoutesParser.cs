using System.Text.RegularExpressions;

namespace Ludo.Compiler;

/// <summary>
/// Reads a routes file line by line. A line with an error gives one diagnostic, and does not affect the others.
/// </summary>
internal sealed class RoutesParser
{
    private const int MaxLineLength = 8192;

    private static readonly string[] Methods = ["GET", "POST", "PUT", "PATCH", "DELETE", "OPTIONS", "HEAD", "WS", "*"];
    private static readonly Regex Line = new(
        @"\A(?<method>->|[^\s(]+)(?:\((?<formats>[^)]*)\))?(?:\s*(?<=->)|\s+)(?<path>\S+)\s+(?<target>\S.*)\z"
    );
    private static readonly Regex Script = new(@"%\{|\}%|[$#]\{");

    private readonly List<RouteLine> lines = [];
    private readonly List<DiagnosticInfo> diagnostics = [];
    private readonly List<Word> modifiers = [];
    private bool inScript;
    private bool sawScript;

    public static RoutesSyntax Parse(SourceFile file) =>
        CrashGuard.Run(file.Path, () => ReadLines(file), crash => new RoutesSyntax(file.Name, [], [crash]));

    private static RoutesSyntax ReadLines(SourceFile file)
    {
        var parser = new RoutesParser();
        var number = 0;

        // Editors leave these invisible characters behind, and none can be meant.
        foreach (var text in file.Text.Replace('\u200B', ' ').Replace('\uFEFF', ' ').Split('\n'))
        {
            number++;
            parser.Read(new Word(text, new SourceSpan(file.Path, number, 1, number, text.Length + 1)).Trim());
        }

        parser.DropModifiers();
        return new RoutesSyntax(file.Name, [.. parser.lines], [.. parser.diagnostics]);
    }

    private void Read(Word line)
    {
        if (inScript)
            inScript = !line.Text.Contains("}%");
        else if (line.Text.Length == 0)
            DropModifiers();
        else if (line.Text[0] == '#' && !line.Text.StartsWith("#{", StringComparison.Ordinal))
            return;
        else if (line.Text.Length > MaxLineLength)
            Report(
                RouteDiagnostics.MalformedLine,
                line.Slice(0, 1),
                $"The line is longer than {MaxLineLength} characters. Write one route a line."
            );
        else if (line.Text[0] == '+')
            ReadModifiers(TargetParser.WithoutComment(line).Slice(1));
        else if (Script.Match(TargetParser.WithoutComment(line).Text) is { Success: true } script)
            ReadScript(line, script);
        else
            ReadRoute(line);
    }

    private void ReadModifiers(Word line)
    {
        foreach (Match found in Regex.Matches(line.Text, @"\S+"))
        {
            var word = line.Slice(found.Index, found.Length);
            modifiers.Add(word);
            if (
                word.Text.ToLowerInvariant() is not ("nocsrf" or "nocsp")
                && Suggestions.Nearest(word.Text, ["nocsrf"]) is not null
            )
                Report(
                    RouteDiagnostics.BadModifier,
                    word,
                    $"The modifier '{word.Text}' has no effect in Ludo. Did you mean 'nocsrf'?"
                );
        }
    }

    private void DropModifiers()
    {
        if (modifiers.Count > 0)
            Report(
                RouteDiagnostics.BadModifier,
                modifiers[0],
                $"No route follows the modifier '{modifiers[0].Text}'. Put it directly above its route."
            );
        modifiers.Clear();
    }

    // One error stands for all the script in a file, as its lines belong together.
    private void ReadScript(Word line, Match script)
    {
        if (!sawScript)
        {
            Report(
                RouteDiagnostics.Script,
                line.Slice(script.Index, 2),
                "A routes file is compiled, so it cannot hold script. "
                    + "Write each route out; for a shared prefix use '-> /prefix name.Routes', "
                    + "and for a route that exists only in dev check LudoEnvironment.Mode in a [Before] method."
            );
        }

        sawScript = true;
        inScript =
            line.Text.LastIndexOf("%{", StringComparison.Ordinal)
            > line.Text.LastIndexOf("}%", StringComparison.Ordinal);
        if (script.Index == 0 || Line.Match(line.Text) is not { Success: true } found)
            return;

        var method = found.Groups["method"].Value;
        if (!Methods.Contains(method))
            return;

        var path = Part(line, found, "path");
        var target = Part(line, found, "target");
        lines.Add(new RouteLine(method, [], path, null, target, null, [], line.Span));
    }

    private void ReadRoute(Word line)
    {
        EquatableArray<string> applied = [.. modifiers.Select(word => word.Text.ToLowerInvariant())];
        modifiers.Clear();
        var found = Line.Match(line.Text);
        if (!found.Success || found.Groups["target"].Value[0] == '#')
        {
            Report(
                RouteDiagnostics.MalformedLine,
                line,
                "A route is a method, a path and an action. Write all three, as in 'GET /books Books.index'."
            );
            return;
        }

        var method = found.Groups["method"].Value.ToUpperInvariant();
        if (method != "->" && !Methods.Contains(method))
        {
            Report(
                RouteDiagnostics.UnknownMethod,
                Part(line, found, "method"),
                $"'{found.Groups["method"].Value}' is not a method. "
                    + Suggestions.DidYouMean(
                        method,
                        Methods.Where(name => name != "*"),
                        $"Use one of {string.Join(", ", Methods)}."
                    )
            );
            return;
        }

        var pathText = Part(line, found, "path");
        var targetText = TargetParser.WithoutComment(Part(line, found, "target"));
        List<DiagnosticInfo> targetDiagnostics = [];
        var target = method == "->" ? new IncludeSyntax(targetText) : TargetParser.Parse(targetText, targetDiagnostics);
        var listed = (target as ActionSyntax)?.Arguments ?? [];
        var path = PathParser.Parse(pathText, name => listed.Any(argument => argument.Name.Text == name), diagnostics);

        // A space in a path spoils the target too.
        if (path is not null)
            diagnostics.AddRange(targetDiagnostics);
        var formats = found
            .Groups["formats"]
            .Value.Split([',', ' '], StringSplitOptions.RemoveEmptyEntries)
            .Select(format => format.ToLowerInvariant());
        lines.Add(new RouteLine(method, [.. formats], pathText, path, targetText, target, applied, line.Span));
    }

    private static Word Part(Word line, Match found, string group) =>
        line.Slice(found.Groups[group].Index, found.Groups[group].Length);

    private void Report(Microsoft.CodeAnalysis.DiagnosticDescriptor kind, Word word, string message) =>
        diagnostics.Add(new DiagnosticInfo(kind, word.Span, message));
}

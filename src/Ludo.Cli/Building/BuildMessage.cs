using System.Globalization;
using System.Text.RegularExpressions;
using Ludo.Compiler;

namespace Ludo.Cli;

/// <summary>An error or a warning from a build. It has no file when it is about the build as a whole.</summary>
internal sealed partial record BuildMessage(bool IsError, string Id, string Text, string? File, int Line, int Column)
{
    public static BuildMessage Of(Problem problem) =>
        new(problem.IsError, problem.Kind.Id, problem.Message, problem.Span.Path, problem.Span.Line, problem.Span.Column);

    /// <summary>The messages in MSBuild's output, which also has those of NuGet and of the projects that an application refers to.</summary>
    public static IEnumerable<BuildMessage> InOutput(string output) => Canonical().Matches(output).Select(match =>
    {
        int Number(string name) => match.Groups[name].Success ? int.Parse(match.Groups[name].Value, CultureInfo.InvariantCulture) : 0;
        var id = match.Groups["id"].Success ? match.Groups["id"].Value : CliProblems.ToolFailed;

        // A place in the SDK's own build files is of no use to the reader.
        var origin = match.Groups["origin"].Value;
        var message = new BuildMessage(match.Groups["kind"].Value == "error", id, match.Groups["text"].Value, null, 0, 0);
        return Number("line") == 0 || SdkFile().IsMatch(origin) ? message : message with { File = origin, Line = Number("line"), Column = Number("column") };
    });

    public override string ToString() => LudoException.Format(IsError ? "error" : "warning", Id, Text, File, Line, Math.Max(Column, 1));

    [GeneratedRegex(
        @"^ *(?:(?<origin>[^\n]+?)(?:\((?<line>[0-9]+)(?:,(?<column>[0-9]+))?[0-9,-]*\))? ?: )?(?<kind>error|warning) (?<id>[A-Za-z]+[0-9]+)? ?: "
        + @"(?<text>[^\n]*?)(?: \(https?://\S+\))?(?: \[[^\[\n]+proj(?:::[^\]\n]*)?\])?$",
        RegexOptions.Multiline)]
    private static partial Regex Canonical();

    [GeneratedRegex(@"(Microsoft|NuGet)\.[\w.]*targets$")]
    private static partial Regex SdkFile();
}

using System.Globalization;
using System.Text.RegularExpressions;

namespace Ludo.Dev;

/// <summary>Reads errors and warnings in the one-line form that MSBuild, the compiler and Ludo share.</summary>
internal static partial class BuildOutput
{
    /// <summary>The id of a failure that has none of its own.</summary>
    public const string ToolFailed = "LUDO5015";

    public static Mistake ToMistake(this Compiler.Problem problem) =>
        new(problem.IsError, problem.Kind.Id, problem.Message, problem.Span.Path, problem.Span.Line, problem.Span.Column);

    /// <summary>The messages in MSBuild's output, which also has those of NuGet and of the projects that an application refers to.</summary>
    public static IEnumerable<Mistake> Messages(string output) => Canonical().Matches(output).Select(match =>
    {
        int Number(string name) => match.Groups[name].Success ? int.Parse(match.Groups[name].Value, CultureInfo.InvariantCulture) : 0;
        var id = match.Groups["id"].Success ? match.Groups["id"].Value : ToolFailed;

        // A place in the SDK's own build files is of no use to the reader.
        var origin = match.Groups["origin"].Value;
        var message = new Mistake(match.Groups["kind"].Value == "error", id, match.Groups["text"].Value, null, 0, 0);
        return Number("line") == 0 || SdkFile().IsMatch(origin) ? message : message with { File = origin, Line = Number("line"), Column = Number("column") };
    });

    [GeneratedRegex(
        @"^ *(?:(?<origin>[^\n]+?)(?:\((?<line>[0-9]+)(?:,(?<column>[0-9]+))?[0-9,-]*\))? ?: )?(?<kind>error|warning) (?<id>[A-Za-z]+[0-9]+)? ?: "
        + @"(?<text>[^\n]*?)(?: \(https?://\S+\))?(?: \[[^\[\n]+proj(?:::[^\]\n]*)?\])?$",
        RegexOptions.Multiline)]
    private static partial Regex Canonical();

    [GeneratedRegex(@"(Microsoft|NuGet)\.[\w.]*targets$")]
    private static partial Regex SdkFile();
}

using System.Globalization;
using System.Text.RegularExpressions;

namespace Ludo.Dev;

/// <summary>Reads errors and warnings in the one-line form that MSBuild, the compiler and Ludo share.</summary>
internal static partial class BuildOutput
{
    /// <summary>The id of a failure that has none of its own.</summary>
    public const string ToolFailed = "LUDO5015";

    public static AppDiagnostic ToAppDiagnostic(this Compiler.DiagnosticInfo diagnostic) =>
        new(
            diagnostic.IsError,
            diagnostic.Kind.Id,
            diagnostic.Message,
            diagnostic.Span.Path,
            diagnostic.Span.Line,
            diagnostic.Span.Column
        );

    /// <summary>
    /// The diagnostics in MSBuild's output, which also has those of NuGet and of the projects that an application
    /// refers to.
    /// </summary>
    public static IEnumerable<AppDiagnostic> Parse(string output) =>
        CanonicalFormat()
            .Matches(output)
            .Select(match =>
            {
                int Number(string name) =>
                    match.Groups[name].Success ? int.Parse(match.Groups[name].Value, CultureInfo.InvariantCulture) : 0;
                var id = match.Groups["id"].Success ? match.Groups["id"].Value : ToolFailed;

                // A place in the SDK's own build files is of no use to the reader.
                var origin = match.Groups["origin"].Value;
                var diagnostic = new AppDiagnostic(
                    match.Groups["kind"].Value == "error",
                    id,
                    match.Groups["text"].Value,
                    null,
                    0,
                    0
                );
                if (Number("line") == 0 || SdkFile().IsMatch(origin))
                    return diagnostic;

                return diagnostic with
                {
                    File = origin,
                    Line = Number("line"),
                    Column = Number("column"),
                };
            });

    [GeneratedRegex(
        @"^ *(?:(?<origin>[^\n]+?)(?:\((?<line>[0-9]+)(?:,(?<column>[0-9]+))?[0-9,-]*\))? ?: )?"
            + @"(?<kind>error|warning) (?<id>[A-Za-z]+[0-9]+)? ?: "
            + @"(?<text>[^\n]*?)(?: \(https?://\S+\))?(?: \[[^\[\n]+proj(?:::[^\]\n]*)?\])?$",
        RegexOptions.Multiline
    )]
    private static partial Regex CanonicalFormat();

    [GeneratedRegex(@"(Microsoft|NuGet)\.[\w.]*targets$")]
    private static partial Regex SdkFile();
}

using System.Text.Json.Nodes;
using Ludo.Dev;

namespace Ludo.Cli;

/// <summary>
/// The compiler's SARIF log of an application. Unlike the console, it has the warnings of a compilation that was up to
/// date.
/// </summary>
internal static class CompilerLog
{
    // "Did you mean", which stands beside an error of the C# compiler and is not a warning of its own.
    private const string HintId = "LUDO2099";

    public static List<AppDiagnostic> Warnings(string? path)
    {
        if (!File.Exists(path))
            return [];
        var results = JsonNode.Parse(File.ReadAllText(path))?["runs"]?[0]?["results"]?.AsArray().OfType<JsonObject>()
            ?? [];
        return
        [
            .. from result in results
            where result["suppressions"] is not JsonArray { Count: > 0 }
            where (string?)result["level"] is "warning" or null && (string?)result["ruleId"] != HintId
            select ToWarning(result),
        ];
    }

    private static string ToPath(string uri) =>
        Uri.TryCreate(uri, UriKind.Absolute, out var absolute) ? absolute.LocalPath : Uri.UnescapeDataString(uri);

    private static AppDiagnostic ToWarning(JsonObject result)
    {
        var location = result["locations"]?[0]?["physicalLocation"];
        var uri = (string?)location?["artifactLocation"]?["uri"];
        var file = uri is null ? null : ToPath(uri);
        var line = (int?)location?["region"]?["startLine"] ?? 0;
        var column = (int?)location?["region"]?["startColumn"] ?? 0;
        return new AppDiagnostic(
            false,
            (string)result["ruleId"]!,
            (string?)result["message"]?["text"] ?? "",
            file,
            line,
            column
        );
    }
}

using System.Text.Json.Nodes;

namespace Ludo.Cli;

/// <summary>
/// The compiler's SARIF log of an application. It has what the console lacks: hints, and the warnings of a compilation that was up to date.
/// </summary>
internal sealed record CompilerLog(IReadOnlyList<BuildMessage> Warnings, IReadOnlyList<BuildMessage> Hints)
{
    // "Did you mean" for a name in a template, which the generator reports beside the C# compiler's own error.
    private const string HintId = "LUDO2099";

    public static CompilerLog Read(string? path)
    {
        if (!File.Exists(path)) return new CompilerLog([], []);
        var results = JsonNode.Parse(File.ReadAllText(path))?["runs"]?[0]?["results"]?.AsArray().OfType<JsonObject>()
            .Where(result => result["suppressions"] is not JsonArray { Count: > 0 }).ToList() ?? [];
        return new CompilerLog(
            [.. results.Where(result => (string?)result["level"] is "warning" or null && (string?)result["ruleId"] != HintId).Select(ToMessage)],
            [.. results.Where(result => (string?)result["ruleId"] == HintId).Select(ToMessage)]);
    }

    private static BuildMessage ToMessage(JsonObject result)
    {
        var place = result["locations"]?[0]?["physicalLocation"];
        var uri = (string?)place?["artifactLocation"]?["uri"];
        var file = uri is null ? null : Uri.TryCreate(uri, UriKind.Absolute, out var absolute) ? absolute.LocalPath : Uri.UnescapeDataString(uri);
        var (line, column) = ((int?)place?["region"]?["startLine"] ?? 0, (int?)place?["region"]?["startColumn"] ?? 0);
        return new BuildMessage(false, (string)result["ruleId"]!, (string?)result["message"]?["text"] ?? "", file, line, column);
    }
}

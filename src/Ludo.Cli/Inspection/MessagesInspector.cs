using System.Text.Json.Nodes;

namespace Ludo.Cli;

internal sealed class MessagesInspector : IInspector
{
    public string Names => "messages, messages.*";

    public bool Reads(string fileName) => fileName.Contains("messages", StringComparison.Ordinal);

    public (IReadOnlyList<JsonObject> Entries, IReadOnlyList<string> Warnings) Inspect(string path)
    {
        var context = new ConfContext(
            Environment.CurrentDirectory,
            id: null,
            new ExternalSettings([], ExternalSettings.ProcessVariables())
        );
        var entries = MessagesFile.Read(
            Path.GetDirectoryName(Path.GetFullPath(path))!,
            Path.GetFileName(path),
            context
        );

        // Of a repeated key, the last text counts.
        return (
            [
                .. entries
                    .GroupBy(entry => entry.Key)
                    .Select(same => new JsonObject { ["key"] = same.Key, ["value"] = same.Last().Text }),
            ],
            context.Warnings
        );
    }
}

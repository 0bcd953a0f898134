using System.CommandLine;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Ludo.Cli;

internal sealed class InspectCommand : Command
{
    private static readonly IInspector[] Inspectors =
    [
        new EvolutionInspector(),
        new ConfInspector(),
        new RoutesInspector(),
        new MessagesInspector(),
    ];
    private static readonly JsonSerializerOptions Readable = new()
    {
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        MaxDepth = 128,
    };

    public InspectCommand(Terminal terminal)
        : base("inspect", "Show as JSON what Ludo reads in one file. No application is needed.")
    {
        var kinds = string.Join(", ", Inspectors.Select(inspector => inspector.Names));
        var file = new Argument<string>("FILE") { Description = $"The file. Its name tells its kind: {kinds}." };
        Add(file);
        SetAction(call =>
        {
            var path = call.GetRequiredValue(file);
            if (!File.Exists(path))
                throw new LudoException(
                    CliDiagnostics.FileError,
                    $"There is no file '{path}'. Name one file, such as conf/routes."
                );
            var inspector = Array.Find(Inspectors, inspector =>
                inspector.Reads(Path.GetFileName(path).ToLowerInvariant())
            )
                ?? throw new LudoException(
                    CliDiagnostics.UnknownFileType,
                    $"The name of '{path}' does not tell what it holds. Ludo reads {kinds}."
                );

            var (entries, warnings) = inspector.Inspect(path);
            foreach (var warning in warnings)
                terminal.Report(warning);
            Print(entries, terminal.Out);
        });
    }

    // One entry a line, which reads well and suits grep and diff.
    private static void Print(IReadOnlyList<JsonObject> entries, TextWriter output)
    {
        output.WriteLine("[");
        foreach (var (index, entry) in entries.Index())
            output.WriteLine($"  {entry.ToJsonString(Readable)}{(index < entries.Count - 1 ? "," : "")}");
        output.WriteLine("]");
    }
}

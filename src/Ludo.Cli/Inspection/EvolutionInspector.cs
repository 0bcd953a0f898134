using System.Text.Json.Nodes;
using Ludo.Data;
using Ludo.Data.Dialects;

namespace Ludo.Cli;

internal sealed class EvolutionInspector : IInspector
{
    public string Names => "*.sql";

    public bool Reads(string fileName) => fileName.EndsWith(".sql", StringComparison.Ordinal);

    public (IReadOnlyList<JsonObject> Entries, IReadOnlyList<string> Warnings) Inspect(string path)
    {
        var dialect = path.ToLowerInvariant().Split('.')[^2];
        var syntax = BundledDialects.SyntaxByName.GetValueOrDefault(dialect, SqlSyntax.Generic);
        var script = Script.Read(File.ReadAllBytes(path), path, syntax);
        var diagnostics = script
            .Errors.Concat(script.Warnings)
            .Append(script.Ups.SyntaxError)
            .Append(script.Downs.SyntaxError)
            .OfType<LudoException>();
        return (
            [.. Entries("ups", script.Ups), .. Entries("downs", script.Downs)],
            [.. diagnostics.Select(diagnostic => diagnostic.AsWarning())]
        );
    }

    private static IEnumerable<JsonObject> Entries(string name, ScriptSection section) =>
        section.Statements.Select(statement => new JsonObject { ["section"] = name, ["sql"] = statement.Sql });
}

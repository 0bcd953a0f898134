using System.Text.Json.Nodes;
using Ludo.Data;

namespace Ludo.Cli;

internal sealed class EvolutionInspector : IInspector
{
    public string Names => "*.sql";

    public bool Reads(string fileName) => fileName.EndsWith(".sql", StringComparison.Ordinal);

    public (IReadOnlyList<JsonObject> Entries, IReadOnlyList<string> Warnings) Inspect(string path)
    {
        var syntax = path.ToLowerInvariant().Split('.')[^2] switch { "postgres" => SqlSyntax.Postgres, "sqlite" => SqlSyntax.Sqlite, _ => SqlSyntax.Unknown };
        var script = Script.Read(File.ReadAllBytes(path), path, syntax);
        var problems = script.Errors.Concat(script.Warnings).Append(script.Ups.Problem).Append(script.Downs.Problem).OfType<LudoException>();
        return ([.. Entries("ups", script.Ups), .. Entries("downs", script.Downs)], [.. problems.Select(problem => problem.AsWarning())]);
    }

    private static IEnumerable<JsonObject> Entries(string name, ScriptSection section) =>
        section.Statements.Select(statement => new JsonObject { ["section"] = name, ["sql"] = statement.Sql });
}

using System.Text.Json.Nodes;
using Ludo.Compiler;
using Ludo.Dev;

namespace Ludo.Cli;

internal sealed class RoutesInspector : IInspector
{
    public string Names => "routes, *.routes";

    public bool Reads(string fileName) => fileName.Contains("routes", StringComparison.Ordinal);

    public (IReadOnlyList<JsonObject> Entries, IReadOnlyList<string> Warnings) Inspect(string path)
    {
        var listing = RoutesListing.Read(
            new Compiler.SourceFile(path, path, TextDecoding.Decode(File.ReadAllBytes(path)))
        );
        return (
            [
                .. listing.Routes.Select(route => new JsonObject
                {
                    ["method"] = route.Method,
                    ["path"] = route.Path,
                    ["action"] = route.Action,
                }),
            ],
            [
                .. listing.Diagnostics.Select(diagnostic =>
                    (diagnostic.ToAppDiagnostic() with { IsError = false }).ToString()
                ),
            ]
        );
    }
}

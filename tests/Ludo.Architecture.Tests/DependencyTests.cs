using System.Text.RegularExpressions;
using System.Xml.Linq;

namespace Ludo.Architecture.Tests;

/// <summary>Holds the code to the two tables of docs/architecture.md that say what may use what.</summary>
public sealed partial class DependencyTests
{
    // These describe the running application, and every layer needs them.
    private static readonly string[] Everywhere = ["ApplicationManifest", "LudoEnvironment", "LudoException", "LudoMode", "LudoRuntime", "QuickFeatures"];

    // What a folder uses of a higher layer. A line may go, but think twice before one comes.
    private static readonly string[] Exceptions =
    [
        "Async uses Controllers.ActionRun",
        "Async uses Controllers.BaseController",
        "Binding uses Views.JavaPatterns",
        "Caching uses Controllers.IAroundAction",
        "Forms uses Errors.ErrorResponses",
        "Localization uses Views.Escaper",
        "Localization uses Views.JavaPatterns",
        "Localization uses Views.Markup",
        "Localization uses Views.OutputBuffer",
        "Localization uses Views.Page",
        "Localization uses Views.UrlSchemes",
        "Modules uses Hosting.BuiltinModule",
        "Modules uses Hosting.KnownModule",
        "Results uses Errors.ErrorResponses",
        "Results uses Views.OutputBuffer",
        "Routing uses Caching.CacheForAttribute",
        "Routing uses Errors.ErrorResponses",
        "Routing uses StaticFiles.StaticFileIndex",
        "Routing uses Status.Figures",
        "Routing uses Status.StatusEndpoints",
        "Routing uses Status.Timings",
        "Sessions uses Caching.HeaderWatch",
        "Status uses Hosting.ListenAddress",
        "Streams uses Streaming.EventFormat",
    ];

    [Fact]
    public void Each_project_refers_to_just_those_that_the_architecture_names()
    {
        static string Line(string project, IEnumerable<string?> others) => $"{project}: {string.Join(", ", others.Order())}";
        var allowed = Table("| project | refers to |").Select(row => Line(Names(row[0])[0], Names(row[1])));
        var real = Repository.Files("src", "*.csproj").Select(path =>
            Line(Path.GetFileNameWithoutExtension(path), References(path, "ProjectReference").Select(Path.GetFileNameWithoutExtension)));

        Assert.Equal(allowed.Order(), real.Order());
    }

    [Fact]
    public void The_core_needs_nothing_from_NuGet() => Assert.Empty(References("src/Ludo/Ludo.csproj", "PackageReference"));

    [Fact]
    public void A_folder_of_the_core_uses_no_higher_layer()
    {
        var layers = Table("| layer | folders |").SelectMany((row, layer) => Names(row[1]).Select(folder => (folder, layer))).ToDictionary();
        List<string> files = [.. Repository.Files("src/Ludo", "*.cs"), .. Repository.Files("src/Shared", "*.cs").Where(path => path.Split('/').Length == 3)];
        Assert.Equal(layers.Keys.Order(), files.Select(CoreUses.FolderOf).Distinct().Order());

        var upward = CoreUses.In(files.Select(path => (path, Repository.Read(path))))
            .Where(use => layers[use.To] > layers[use.From] && !Everywhere.Contains(use.Type))
            .ToLookup(use => $"{use.From} uses {use.To}.{use.Type}", use => use.File);
        var report = string.Join('\n', (IEnumerable<string>)
        [
            .. upward.Where(use => !Exceptions.Contains(use.Key)).Select(use => $"{use.Key}, of a higher layer, in {string.Join(", ", use)}."),
            .. Exceptions.Where(use => !upward.Contains(use)).Select(use => $"'{use}' is no longer so. Remove it from the exceptions."),
        ]);
        Assert.True(report.Length == 0, report);
    }

    private static IEnumerable<string> References(string project, string kind) =>
        XDocument.Parse(Repository.Read(project)).Descendants(kind).Select(reference => (string)reference.Attribute("Include")!);

    private static IEnumerable<string[]> Table(string header) => Repository.Read("docs/architecture.md").Split('\n')
        .SkipWhile(line => !line.StartsWith(header, StringComparison.Ordinal)).Skip(2)
        .TakeWhile(line => line.StartsWith('|')).Select(line => line.Split('|')[1..]);

    private static string[] Names(string cell) => [.. Quoted().Matches(cell).Select(match => match.Groups[1].Value)];

    [GeneratedRegex("`([^`]+)`")]
    private static partial Regex Quoted();
}

using System.Text.RegularExpressions;
using System.Xml.Linq;

namespace Ludo.Architecture.Tests;

/// <summary>Holds the code to the two tables of docs/architecture.md that say what may use what.</summary>
public sealed partial class DependencyTests
{
    // The command, the reload loop and the compiler ship as one tool.
    private static readonly string[] Tools = ["Ludo.Cli", "Ludo.Dev"];

    [Fact]
    public void Each_project_refers_to_just_those_that_the_architecture_names()
    {
        static string Line(string project, IEnumerable<string?> others) =>
            $"{project}: {string.Join(", ", others.Order())}";
        var allowed = Table("| project | refers to |").Select(row => Line(Names(row[0])[0], Names(row[1])));
        var real = Repository
            .Files("src", "*.csproj")
            .Select(path =>
                Line(
                    Path.GetFileNameWithoutExtension(path),
                    References(path, "ProjectReference").Select(Path.GetFileNameWithoutExtension)
                )
            );

        Assert.Equal(allowed.Order(), real.Order());
    }

    [Fact]
    public void The_core_needs_nothing_from_NuGet() =>
        Assert.Empty(References("src/Ludo/Ludo.csproj", "PackageReference"));

    [Fact]
    public void A_folder_of_the_core_uses_no_higher_layer()
    {
        var layers = Table("| layer | folders |")
            .SelectMany((row, layer) => Names(row[1]).Select(folder => (folder, layer)))
            .ToDictionary();
        Assert.Equal(layers.Keys.Order(), CoreFiles().Select(CoreUses.FolderOf).Distinct().Order());

        var upward = CoreUses
            .In(CoreFiles().Select(path => (path, Repository.Read(path))))
            .Where(use => layers[use.To] > layers[use.From])
            .Select(use => $"{use.From}/{use.File} uses {use.To}.{use.Type}, of a higher layer.");
        Assert.Equal("", string.Join('\n', upward));
    }

    [Fact]
    public void Only_the_tool_and_the_tests_see_a_packages_internals() =>
        Assert.Empty(
            from project in Repository.Files("src", "*.csproj")
            from friend in References(project, "InternalsVisibleTo")
            where
                !Tools.Contains(friend)
                && !friend.EndsWith(".Tests", StringComparison.Ordinal)
                && friend != "Ludo.TestKit"
            select $"{project} is open to {friend}"
        );

    [Fact]
    public void No_project_compiles_source_from_the_folder_of_a_package() =>
        Assert.Empty(
            from project in Repository.Files("src", "*.csproj").Concat(Repository.Files("benchmarks", "*.csproj"))
            from linked in References(project, "Compile")
            where
                linked.Contains("/Ludo.", StringComparison.Ordinal)
                || linked.Contains("/Ludo/", StringComparison.Ordinal)
            select $"{project} compiles {linked}"
        );

    [Fact]
    public void The_core_names_no_package_and_no_setting_of_one()
    {
        var packages = Repository
            .Files("src", "*.csproj")
            .Select(path => Path.GetFileNameWithoutExtension(path))
            .Except(["Ludo", "Ludo.Compiler", .. Tools]);
        var sections = Repository
            .Files("src", "*Settings.cs")
            .Except(CoreFiles())
            .SelectMany(path => DeclaredSection().Matches(Repository.Read(path)))
            .Select(match => match.Groups[1].Value)
            .Except(
                DeclaredSection()
                    .Matches(Repository.Read("src/Ludo/Configuration/CoreSettings.cs"))
                    .Select(match => match.Groups[1].Value)
            );
        List<string> names = [.. packages, .. sections.Select(section => $"\"{section}.")];

        Assert.Contains("\"jobs.", names);
        Assert.Empty(
            from path in CoreFiles()
            let code = Comment().Replace(Repository.Read(path), "")
            from name in names
            where code.Contains(name, StringComparison.Ordinal)
            select $"{path} names {name}"
        );
    }

    private static List<string> CoreFiles()
    {
        var sharedFolders = References("src/Ludo/Ludo.csproj", "Compile")
            .SelectMany(list => list.Split(';'))
            .Select(glob => "src" + glob[2..^"/*.cs".Length]);
        var shared = Repository
            .Files("src/Shared", "*.cs")
            .Where(path => sharedFolders.Contains(path[..path.LastIndexOf('/')]));
        return [.. Repository.Files("src/Ludo", "*.cs"), .. shared];
    }

    private static IEnumerable<string> References(string project, string kind) =>
        XDocument
            .Parse(Repository.Read(project))
            .Descendants(kind)
            .Select(reference => (string?)reference.Attribute("Include"))
            .OfType<string>();

    private static IEnumerable<string[]> Table(string header) =>
        Repository
            .Read("docs/architecture.md")
            .Split('\n')
            .SkipWhile(line => !line.StartsWith(header, StringComparison.Ordinal))
            .Skip(2)
            .TakeWhile(line => line.StartsWith('|'))
            .Select(line => line.Split('|')[1..]);

    private static string[] Names(string cell) => [.. Quoted().Matches(cell).Select(match => match.Groups[1].Value)];

    [GeneratedRegex("""Setting\s*\.\w+\(\s*"(\w+)""")]
    private static partial Regex DeclaredSection();

    [GeneratedRegex("//.*")]
    private static partial Regex Comment();

    [GeneratedRegex("`([^`]+)`")]
    private static partial Regex Quoted();
}

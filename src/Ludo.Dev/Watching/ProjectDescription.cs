using System.Text.RegularExpressions;

namespace Ludo.Dev;

/// <summary>
/// MSBuild's description of how the application is compiled, as the target <c>LudoDescribe</c> writes it: a kind and a
/// value on each line.
/// </summary>
internal sealed partial class ProjectDescription
{
    private static readonly string[] InheritedFiles =
    [
        "Directory.Build.props",
        "Directory.Build.targets",
        "Directory.Packages.props",
        "global.json",
        "nuget.config",
        "NuGet.Config",
        ".editorconfig",
    ];

    private readonly ILookup<string, string> lines;

    /// <summary>With no lines, it describes a project that MSBuild has not read yet.</summary>
    public ProjectDescription(string projectFile, IEnumerable<string> description)
    {
        lines = description
            .Select(line => line.Split(' ', 2))
            .Where(parts => parts.Length == 2)
            .ToLookup(parts => parts[0], parts => parts[1]);
        Folder = Path.GetDirectoryName(projectFile)!;
        Sources = Paths("source");
        Additional = Paths("additional");
        ReferencedFolders = [.. Paths("project").Select(path => Path.GetDirectoryName(path)!).Distinct()];

        var inherited = Ancestors(Folder)
            .SelectMany(folder => InheritedFiles.Select(name => Path.Combine(folder, name)));
        BuildInputs = [projectFile, .. inherited, .. Paths("input")];
        ListsItsOwnSources = BuildInputs
            .Where(path => Path.GetExtension(path) is ".csproj" or ".props" or ".targets" && File.Exists(path))
            .Any(path => OwnItems().IsMatch(File.ReadAllText(path)));
    }

    public string Folder { get; }

    /// <summary>The compiler's command line.</summary>
    public IEnumerable<string> Arguments => lines["argument"];

    /// <summary>Where the program belongs, beside its libraries.</summary>
    public string Program => Paths("program").Single();

    /// <summary>The folder of the SDK's compiler.</summary>
    public string Compiler => Paths("compiler").Single();

    public HashSet<string> Sources { get; }

    public HashSet<string> Additional { get; }

    /// <summary>The folders of the projects that it refers to, directly or not.</summary>
    public IReadOnlyList<string> ReferencedFolders { get; }

    /// <summary>The files, whether they exist or not, on which this description depends.</summary>
    public HashSet<string> BuildInputs { get; }

    /// <summary>
    /// Whether the project changes which files are compiled, so that only MSBuild can tell if a new one is.
    /// </summary>
    public bool ListsItsOwnSources { get; }

    /// <summary>False once a clean has removed what MSBuild made or restored.</summary>
    public bool IsIntact => lines.Contains("program") && Paths("needed").All(File.Exists) && Directory.Exists(Compiler);

    private static IEnumerable<string> Ancestors(string folder)
    {
        for (string? current = folder; current is not null; current = Path.GetDirectoryName(current))
            yield return current;
    }

    private HashSet<string> Paths(string kind) =>
        [.. lines[kind].Where(path => path.Length > 0).Select(path => Path.GetFullPath(path, Folder))];

    [GeneratedRegex(@"<Compile\s[^>]*(Remove=|Exclude=|\*)|EnableDefault(Compile)?Items|DefaultItemExcludes")]
    private static partial Regex OwnItems();
}

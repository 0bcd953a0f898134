using System.Text.RegularExpressions;
using YamlDotNet.RepresentationModel;

namespace Ludo.Cli;

/// <summary>
/// What <c>conf/dependencies.yml</c> asks for. An invalid entry gives one error, and does not hide those of the others.
/// </summary>
internal sealed partial class DependenciesFile
{
    public const string Name = "conf/dependencies.yml";

    private readonly string folder;

    public DependenciesFile(string folder, string text)
    {
        this.folder = folder;
        CollectError(() =>
        {
            var root = Yaml.Options(Yaml.Load(text), "require", "repositories", "transitiveDependencies", "self");
            var isTransitive = Yaml.Flag(root.GetValueOrDefault("transitiveDependencies"), true);
            foreach (var entry in Yaml.List(root.GetValueOrDefault("require")))
                CollectError(() => Require(entry, isTransitive));
            foreach (var entry in Yaml.List(root.GetValueOrDefault("repositories")))
                CollectError(() => Feeds.Add(ReadFeed(entry)));
        });
    }

    public List<Requirement> Requirements { get; } = [];

    public List<Feed> Feeds { get; } = [];

    public List<LudoException> Errors { get; } = [];

    public List<string> Warnings { get; private init; } = [];

    /// <summary>An application without the file asks for nothing.</summary>
    public static DependenciesFile Of(Application application)
    {
        var conf = Path.Combine(application.Folder, "conf");
        var anyCase = new EnumerationOptions { MatchCasing = MatchCasing.CaseInsensitive };
        var path = Directory.Exists(conf)
            ? Directory.EnumerateFiles(conf, "dependencies.y*ml", anyCase).Max(StringComparer.Ordinal)
            : null;
        var context = new ConfContext(
            application.Folder,
            null,
            new ExternalSettings([], new Dictionary<string, string>())
        );
        var file = path is null ? null : context.Open(conf, path, default);
        return new DependenciesFile(application.Folder, file?.Text ?? "") { Warnings = context.Warnings };
    }

    private static LudoException FromMaven(YamlNode at, string text) =>
        Yaml.At(at)
            .Error(
                CliDiagnostics.JavaDependency,
                text.Split("->", StringSplitOptions.TrimEntries) is ["play", var module]
                    ? $"'{module}' is a module of Play's, which is Java and has to be replaced. "
                        + "Use 'ludo add' or a NuGet package, and remove this line."
                    : $"'{text}' is a Maven coordinate, and .NET cannot use a Java library. "
                        + "Replace it with a NuGet package, as in '- Humanizer 2.14.1'."
            );

    private static List<string> Patterns(YamlNode? list) =>
        Yaml.List(list)
            .ConvertAll(item =>
                Yaml.Text(item) switch
                {
                    var text when Maven().IsMatch(text) => throw FromMaven(item, text),
                    var text when Pattern().IsMatch(text) => text,
                    var text => throw Yaml.Error(
                        item,
                        $"'{text}' is not a package's id. Write the id alone, or its start and then *."
                    ),
                }
            );

    private void CollectError(Action read)
    {
        try
        {
            read();
        }
        catch (LudoException error)
        {
            Errors.Add(error);
        }
    }

    private void Require(YamlNode entry, bool isTransitive)
    {
        var (head, body) = Yaml.Entry(entry);
        var text = Yaml.Text(head);
        if (Framework().IsMatch(text))
            return;

        var requirement =
            text.AsSpan().ContainsAny('/', '\\') || text.EndsWith(".csproj", StringComparison.OrdinalIgnoreCase)
                ? Project(head, text)
                : Package(head, text);
        var options = Yaml.Options(body, "exclude", "transitive", "force", "id");
        if (options.TryGetValue("id", out var id) && Yaml.Text(id) != "test")
            throw Yaml.Error(id, "One build serves every id, so only 'id: test' has a meaning. Remove this line.");
        requirement = requirement with
        {
            Excluded = Yaml.Flag(options.GetValueOrDefault("transitive"), isTransitive)
                ? Patterns(options.GetValueOrDefault("exclude"))
                : ["*"],
            IsForced = Yaml.Flag(options.GetValueOrDefault("force"), false),
            IsForTests = id is not null,
        };
        var first = Requirements.Find(other => other.Name.Equals(requirement.Name, StringComparison.OrdinalIgnoreCase));
        if (first is not null)
            throw Yaml.Error(
                head,
                $"{requirement.Name} is already required on line {first.At.Line}. Remove one of them."
            );
        Requirements.Add(requirement);
    }

    private static Requirement Package(YamlNode at, string text)
    {
        if (Maven().IsMatch(text))
            throw FromMaven(at, text);
        var words = text.Split((char[]?)null, 2, StringSplitOptions.TrimEntries);
        var id = words[0];
        var written = words.ElementAtOrDefault(1) ?? "";
        if (!Pattern().IsMatch(id) || id.Contains('*'))
            throw Yaml.Error(at, $"'{id}' is not a package's id. Write a line such as '- Humanizer 2.14.1'.");
        if (id.StartsWith("Ludo.", StringComparison.OrdinalIgnoreCase))
            throw Yaml.Error(
                at,
                "Ludo's own packages come with the command. "
                    + $"Remove this line, and run 'ludo add {id[5..].ToLowerInvariant()}'."
            );
        var version = Requirement.NuGetVersion(written)
            ?? throw Yaml.Error(
                at,
                $"'{written}' is not a version. Write 2.14.1, 2.14.+, [2.0,3.0) or latest.release."
            );
        return new Requirement(id, version, null, Yaml.At(at));
    }

    private Requirement Project(YamlNode at, string text)
    {
        try
        {
            var project = Application.At(Path.Combine(folder, Local(text)));
            return new Requirement(project.Name, null, project.ProjectFile, Yaml.At(at));
        }
        catch (Exception failure) when (failure is LudoException or ArgumentException or IOException)
        {
            throw Yaml.Error(
                at,
                $"'{text}' is not a project file, or a folder with just one. "
                    + "Give its path from the application's folder."
            );
        }
    }

    private Feed ReadFeed(YamlNode entry)
    {
        var (head, body) = Yaml.Entry(entry);
        var name = Yaml.Text(head);
        var options = Yaml.Options(body, "type", "root", "artifact", "contains", "using", "descriptor");
        var type = options.TryGetValue("type", out var given) ? Yaml.Text(given).ToLowerInvariant() : "nuget";
        var source = (options.GetValueOrDefault("root") ?? options.GetValueOrDefault("artifact")) is { } root
            ? Yaml.Text(root)
            : "";
        if (type is "ibiblio" or "chain" || source.Contains("[module]", StringComparison.Ordinal))
        {
            throw Yaml.At(head)
                .Error(
                    CliDiagnostics.JavaDependency,
                    $"'{name}' is a repository of Maven's or Ivy's. "
                        + "Replace it with one whose root is a NuGet feed or a folder."
                );
        }

        if (type is not ("nuget" or "http" or "local"))
            throw Yaml.Error(given!, $"'{type}' is not a type of repository. Write http or local, or leave it out.");
        if (source.Length == 0)
            throw Yaml.Error(
                head,
                $"'{name}' has no root. Add one, with the URL of a NuGet feed or a folder of packages."
            );
        if (Feeds.Exists(other => other.Name.Equals(name, StringComparison.OrdinalIgnoreCase)))
            throw Yaml.Error(head, $"'{name}' is there twice. Rename one.");
        var patterns = Patterns(options.GetValueOrDefault("contains"));
        return new Feed(
            name,
            source.Contains("://", StringComparison.Ordinal) ? source : Local(source),
            patterns is [] ? ["*"] : patterns
        );
    }

    private static string Local(string path) =>
        path.Replace("${application.path}", ".", StringComparison.Ordinal).Replace('\\', '/');

    [GeneratedRegex(
        @"\A(play\s*->\s*play|play|ludo)(\s+[^\s-]\S*)?\z",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Framework();

    [GeneratedRegex(@"->|\A[\w.-]+:[\w.-]+:")]
    private static partial Regex Maven();

    [GeneratedRegex(@"\A(\*|\w[\w.-]*\*?)\z")]
    private static partial Regex Pattern();
}

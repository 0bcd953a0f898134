using System.Xml.Linq;

namespace Ludo.Cli;

/// <summary>
/// Writes what <c>conf/dependencies.yml</c> asks for where NuGet and every IDE read it, in place of what it wrote last
/// time.
/// </summary>
internal static class DependencyWriter
{
    private const string Label = "Written by ludo deps, from " + DependenciesFile.Name;
    private const string SourcePrefix = "deps-";

    /// <summary>
    /// NuGet leaves a package out of the program when the project itself refers to it and takes none of its assets.
    /// </summary>
    public static void References(
        Application project,
        IEnumerable<Requirement> requirements,
        IEnumerable<(string Id, string Version)> excluded
    )
    {
        var document = XmlFile.Load(project.ProjectFile);
        XmlFile.Remove(document.Root!.Elements("ItemGroup").Where(group => (string?)group.Attribute("Label") == Label));
        var own = document
            .Descendants("PackageReference")
            .Select(reference => (string?)reference.Attribute("Include"))
            .ToList();
        var duplicate = requirements.FirstOrDefault(item => own.Contains(item.Name, StringComparer.OrdinalIgnoreCase));
        if (duplicate is not null)
            throw duplicate.At.Error(
                CliDiagnostics.BadDependencies,
                $"{project.Name}.csproj refers to {duplicate.Name} as well. Remove it from one of the two files."
            );

        XElement[] items =
        [
            .. requirements.Select(item => Reference(project, item)),
            .. excluded.Select(item => Package(item.Id, item.Version, new XAttribute("ExcludeAssets", "all"))),
        ];
        if (items.Length > 0)
            XmlFile.Append(
                document.Root,
                new XElement("ItemGroup", new XAttribute("Label", Label), items),
                afterBlankLine: true
            );
        XmlFile.Save(document, project.ProjectFile);
    }

    /// <param name="path">The application's nuget.config, which may not exist yet.</param>
    /// <param name="feeds">The repositories.</param>
    /// <param name="otherSources">
    /// The names of the sources that are in use, for a file that maps no package to a source yet.
    /// </param>
    public static void Sources(string path, List<Feed> feeds, List<string> otherSources)
    {
        if (feeds.Count == 0 && !File.Exists(path))
            return;
        var document = File.Exists(path) ? XmlFile.Load(path) : new XDocument(new XElement("configuration"));
        var root = document.Root!;
        XElement Section(string name) => root.Element(name) ?? XmlFile.Append(root, new XElement(name));
        static bool IsOurs(string? key) => key?.StartsWith(SourcePrefix, StringComparison.Ordinal) == true;
        XmlFile.Remove(
            root.Elements("packageSources")
                .Concat(root.Elements("packageSourceMapping"))
                .Elements()
                .Where(source => IsOurs((string?)source.Attribute("key")))
        );

        // Once one package is mapped to a source, NuGet wants them all mapped.
        if (root.Element("packageSourceMapping") is null && feeds.Exists(feed => feed.Patterns is not ["*"]))
        {
            foreach (var name in otherSources.Where(name => !IsOurs(name)))
                XmlFile.Append(Section("packageSourceMapping"), Mapping(name, "*"));
            Section("packageSourceMapping");
        }

        foreach (var feed in feeds)
        {
            var key = SourcePrefix + feed.Name;
            XmlFile.Append(
                Section("packageSources"),
                new XElement("add", new XAttribute("key", key), new XAttribute("value", feed.Source))
            );
            if (root.Element("packageSourceMapping") is { } mappings)
                XmlFile.Append(mappings, Mapping(key, [.. feed.Patterns]));
        }

        XmlFile.Save(document, path);
    }

    public static XElement Mapping(string source, params string[] patterns) =>
        new(
            "packageSource",
            new XAttribute("key", source),
            patterns.Select(pattern => new XElement("package", new XAttribute("pattern", pattern)))
        );

    private static XElement Reference(Application project, Requirement requirement)
    {
        if (requirement.Project is { } path)
            return new XElement("ProjectReference", new XAttribute("Include", Escape(project.Relative(path))));

        var noWarn = requirement.IsForced ? new XAttribute("NoWarn", "NU1605;NU1608") : null;
        return Package(requirement.Name, requirement.Version!, noWarn);
    }

    private static XElement Package(string id, string version, XAttribute? extraAttribute) =>
        new("PackageReference", new XAttribute("Include", id), new XAttribute("Version", version), extraAttribute);

    private static string Escape(string path) =>
        string.Concat(path.Select(c => c is '%' or '$' or '@' or ';' or '\'' or '*' or '?' ? $"%{(int)c:X2}" : $"{c}"));
}

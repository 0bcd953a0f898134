using System.IO.Enumeration;
using System.Text.Json.Nodes;

namespace Ludo.Cli;

/// <summary>What NuGet resolved for one project, from its assets file.</summary>
internal sealed class PackageGraph
{
    private readonly Dictionary<string, Package> packages = new(StringComparer.OrdinalIgnoreCase);
    private readonly List<string> roots;

    public PackageGraph(string assets)
    {
        var json = JsonNode.Parse(assets)!;
        foreach (var (key, library) in json["targets"]!.AsObject().First().Value!.AsObject())
        {
            var dependencies = library!["dependencies"]?.AsObject().Select(dependency => dependency.Key) ?? [];
            var idAndVersion = key.Split('/');
            packages[idAndVersion[0]] = new(
                idAndVersion[0],
                idAndVersion[1],
                (string?)library["type"] == "project",
                [.. dependencies]
            );
        }

        // Each reads "Name >= 1.0.0".
        roots =
        [
            .. json["projectFileDependencyGroups"]!
                .AsObject()
                .First()
                .Value!.AsArray()
                .Select(root => ((string)root!).Split(' ')[0]),
        ];
    }

    /// <summary>The packages that are reached only through dependencies which the requirements exclude.</summary>
    public List<(string Id, string Version)> ExcludedBy(IReadOnlyList<Requirement> requirements)
    {
        var needed = new HashSet<Package>();
        foreach (var root in Find(roots))
        {
            var patterns = requirements
                .FirstOrDefault(requirement => requirement.Name.Equals(root.Id, StringComparison.OrdinalIgnoreCase))
                ?.Excluded
                ?? [];
            var reached = new HashSet<Package>();
            Visit(root);
            needed.UnionWith(reached);

            bool IsExcluded(Package package) =>
                patterns.Any(pattern => FileSystemName.MatchesSimpleExpression(pattern, package.Id));

            void Visit(Package package)
            {
                if (!reached.Add(package))
                    return;
                foreach (var next in Find(package.Dependencies).Where(dependency => !IsExcluded(dependency)))
                    Visit(next);
            }
        }

        return
        [
            .. packages
                .Values.Except(needed)
                .Where(package => !package.IsProject)
                .Select(package => (package.Id, package.Version)),
        ];
    }

    /// <summary>One line a package, which stands under the nearest of those that need it.</summary>
    /// <param name="wanted">Which of the project's own references to show.</param>
    /// <param name="excluded">The ids of those that are left out of the program.</param>
    public List<string> Tree(Func<string, bool> wanted, IReadOnlyCollection<string> excluded)
    {
        var top = Find(roots.Where(wanted));
        var lines = new List<string>();
        var children = new Dictionary<Package, List<Package>>();
        var placed = top.ToHashSet();
        var pending = new Queue<Package>(top);
        while (pending.TryDequeue(out var package))
        {
            children[package] = excluded.Contains(package.Id) ? [] : Find(package.Dependencies).FindAll(placed.Add);
            children[package].ForEach(pending.Enqueue);
        }

        Draw(top, "");
        return lines;

        void Draw(List<Package> level, string indent)
        {
            foreach (var package in level)
            {
                var isLast = package == level[^1];
                var note = excluded.Contains(package.Id) ? " (excluded)" : "";
                lines.Add(
                    $"{indent}{(isLast ? "└── " : "├── ")}{package.Id} "
                        + $"{(package.IsProject ? "(project)" : package.Version)}{note}"
                );
                Draw(children[package], indent + (isLast ? "    " : "│   "));
            }
        }
    }

    // What the shared framework already has is named as a dependency, and is not in the graph.
    private List<Package> Find(IEnumerable<string> ids) =>
        [.. ids.Select(packages.GetValueOrDefault).OfType<Package>()];

    private sealed record Package(string Id, string Version, bool IsProject, string[] Dependencies);
}

namespace Ludo.Cli;

/// <summary>The files of a new application, which are embedded from the Skeleton folder.</summary>
/// <param name="Folder">Where they go.</param>
/// <param name="Name">The project's name, in letters and digits.</param>
internal sealed record Skeleton(string Folder, string Name)
{
    private const string ResourceFolder = "Skeleton/";

    // What a new, empty repository or a file manager leaves in a folder.
    private static readonly string[] Harmless = [".git", ".DS_Store", "LICENSE", "README.md"];

    public static Skeleton For(string path)
    {
        var folder = Application.FullPath(path);
        var entries = Directory.Exists(folder) ? Directory.GetFileSystemEntries(folder) : [];
        var isInUse = File.Exists(folder) || entries.Select(Path.GetFileName).Except(Harmless).Any();
        if (isInUse)
        {
            throw new LudoException(
                CliDiagnostics.FolderInUse,
                $"'{path}' is there already, and is not an empty folder. Choose another name."
            );
        }

        // my-shop becomes MyShop. A project cannot have the name of a package that it refers to.
        var words = string.Concat(Path.GetFileName(folder).Normalize().Select(c => char.IsLetterOrDigit(c) ? c : ' '))
            .Split(' ', StringSplitOptions.RemoveEmptyEntries);
        var name = string.Concat(words.Select(word => char.ToUpperInvariant(word[0]) + word[1..]));
        return new Skeleton(
            folder,
            name.Length == 0 || name.Equals(PackageStore.Core, StringComparison.OrdinalIgnoreCase) ? name + "App" : name
        );
    }

    /// <param name="checkout">
    /// Ludo's own repository, whose build rules an application made inside it must not inherit.
    /// </param>
    public Application Write(string? checkout)
    {
        WriteMissing("");
        foreach (var inherited in FilesNotToInherit(checkout))
        {
            Save(
                inherited,
                $"<!-- Keeps the {inherited} of a folder above from applying to this application. -->\n<Project />\n"
            );
        }

        return new Application(Path.Combine(Folder, Name + ".csproj"));
    }

    /// <summary>Writes those files under a folder that are not there yet.</summary>
    public void WriteMissing(string under)
    {
        var assembly = typeof(Skeleton).Assembly;
        foreach (var resource in assembly.GetManifestResourceNames())
        {
            if (!resource.StartsWith(ResourceFolder, StringComparison.Ordinal))
                continue;

            // These are stored under other names, or git and dotnet would take them for this repository's own.
            var name = resource[ResourceFolder.Length..].Replace('\\', '/') switch
            {
                ("gitignore" or "dockerignore" or "github/workflows/ci.yml") and var hidden => "." + hidden,
                "project.xml" => Name + ".csproj",
                "test/project.xml" => $"test/{Name}.Tests.csproj",
                var same => same,
            };
            if (!name.StartsWith(under, StringComparison.Ordinal) || File.Exists(Path.Combine(Folder, name)))
                continue;
            using var content = new StreamReader(assembly.GetManifestResourceStream(resource)!);
            Save(name, content.ReadToEnd().Replace("APPLICATION_NAME", Name));
        }
    }

    private IEnumerable<string> FilesNotToInherit(string? checkout)
    {
        var above = new List<string>();
        for (var parent = Path.GetDirectoryName(Folder); parent is not null; parent = Path.GetDirectoryName(parent))
            above.Add(parent);

        // Central package versions forbid the version in the project file.
        string[] names =
            checkout is not null && above.Contains(checkout)
                ? ["Directory.Packages.props", "Directory.Build.props", "Directory.Build.targets"]
                : ["Directory.Packages.props"];
        return names.Where(name => above.Exists(parent => File.Exists(Path.Combine(parent, name))));
    }

    private void Save(string name, string content)
    {
        var path = Path.Combine(Folder, name);
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        File.WriteAllText(path, content);
    }
}

namespace Ludo.Cli;

/// <summary>The Ludo packages that match this tool.</summary>
internal abstract class PackageStore
{
    public const string Core = "Ludo";

    /// <summary>The one package that belongs to an application's test project.</summary>
    public const string Testing = "Ludo.Testing";

    private static readonly string[] NotAddable = [Core, "Ludo.Cli", "Ludo.Compiler", "Ludo.Dev"];

    public abstract IReadOnlyList<string> Ids { get; }

    /// <summary>The packages that can be added, by their short names.</summary>
    public Dictionary<string, string> Offered =>
        Ids.Except(NotAddable).ToDictionary(id => id[(Core.Length + 1)..].ToLowerInvariant());

    /// <summary>The copy of Ludo's repository that this tool was built in, if it is not an installed one.</summary>
    public virtual string? Checkout => null;

    public static PackageStore OfThisTool()
    {
        var bundled = Path.Combine(AppContext.BaseDirectory, "packages");
        if (Directory.Exists(bundled))
            return new BundledPackages(bundled);

        for (var folder = AppContext.BaseDirectory; folder is not null; folder = Path.GetDirectoryName(folder))
        {
            if (File.Exists(Path.Combine(folder, "src", Core, Core + ".csproj")))
                return new CheckoutPackages(folder);
        }

        return new BundledPackages(bundled);
    }

    /// <summary>The package that a name such as <c>data</c> stands for.</summary>
    public string IdOf(string name)
    {
        var offered = Offered;
        if (offered.TryGetValue(name.ToLowerInvariant().Replace("ludo.", ""), out var found))
            return found;
        var choice =
            offered.Count > 0 ? $"Choose from: {string.Join(", ", offered.Keys)}." : "This version has none to add.";
        throw new LudoException(
            CliDiagnostics.UnknownPackage,
            $"Ludo has no package '{name}'. {Suggestions.DidYouMean(name, offered.Keys, choice)}"
        );
    }

    /// <summary>These packages, and every other one of Ludo's that they need.</summary>
    public async Task<List<PackageFile>> WithDependencies(
        IEnumerable<string> ids,
        Terminal terminal,
        CancellationToken cancellation
    )
    {
        var wanted = ids.ToList();
        var files = new List<PackageFile>();
        while (files.Count < wanted.Count)
        {
            files.Add(await Get(wanted[files.Count], terminal, cancellation));
            wanted.AddRange(files[^1].Dependencies.Intersect(Ids).Except(wanted).ToList());
        }

        return files;
    }

    protected abstract Task<PackageFile> Get(string id, Terminal terminal, CancellationToken cancellation);
}

/// <summary>The packages inside an installed tool.</summary>
internal sealed class BundledPackages(string folder) : PackageStore
{
    public override IReadOnlyList<string> Ids => Files.ConvertAll(file => file.Id);

    private List<PackageFile> Files => field ??= PackageFile.In(folder);

    protected override Task<PackageFile> Get(string id, Terminal terminal, CancellationToken cancellation) =>
        Task.FromResult(
            Files.Find(file => file.Id == id)
                ?? throw new LudoException(
                    CliDiagnostics.FileError,
                    $"This tool has lost its copy of {id}. Install it again."
                )
        );
}

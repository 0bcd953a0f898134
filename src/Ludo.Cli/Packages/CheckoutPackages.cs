using System.IO.Enumeration;
using System.Security.Cryptography;
using System.Text;

namespace Ludo.Cli;

/// <summary>
/// The packages of a copy of Ludo's repository, each packed when it is first needed and again after any change.
/// </summary>
internal sealed class CheckoutPackages(string root) : PackageStore
{
    public override string Checkout => root;

    public override IReadOnlyList<string> Ids =>
        [
            .. Directory
                .GetDirectories(Path.Combine(root, "src"))
                .Select(folder => Path.GetFileName(folder))
                .Where(id => File.Exists(ProjectOf(id)))
                .Order(StringComparer.Ordinal),
        ];

    protected override async Task<PackageFile> Get(string id, Terminal terminal, CancellationToken cancellation)
    {
        var cache = Directory.CreateDirectory(Path.Combine(root, "artifacts", "packed"));
        await using var fileLock = await AcquireLock(Path.Combine(cache.FullName, "lock"), cancellation);
        var folder = Path.Combine(cache.FullName, Fingerprint());
        if (PackageFile.In(folder).Find(file => file.Id == id) is { } packed)
            return packed;

        foreach (var outdated in cache.GetDirectories().Where(other => other.FullName != folder))
            outdated.Delete(recursive: true);

        // The analyzers are for those who change Ludo, and would double the wait.
        string[] pack = ["pack", ProjectOf(id), "--output", folder, "-verbosity:quiet", "-property:RunAnalyzers=false"];
        var (succeeded, output) = await terminal.While($"Packing {id} from this checkout", () =>
            Dotnet.Run(root, pack, cancellation)
        );
        var package = succeeded ? PackageFile.In(folder).Find(file => file.Id == id) : null;
        return package ?? throw Dotnet.Failed($"pack {ProjectOf(id)}", output);
    }

    private string ProjectOf(string id) => Path.Combine(root, "src", id, id + ".csproj");

    private string Fingerprint()
    {
        var sources = new FileSystemEnumerable<string>(
            Path.Combine(root, "src"),
            (ref entry) => entry.ToFullPath(),
            new() { RecurseSubdirectories = true }
        )
        {
            ShouldIncludePredicate = (ref entry) => !entry.IsDirectory,
            ShouldRecursePredicate = (ref entry) => entry.FileName is not ("bin" or "obj"),
        };
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        foreach (var path in sources.Concat(Directory.GetFiles(root, "Directory.*")).Order(StringComparer.Ordinal))
        {
            hash.AppendData(Encoding.UTF8.GetBytes(path));
            hash.AppendData(File.ReadAllBytes(path));
        }

        return Convert.ToHexStringLower(hash.GetHashAndReset())[..16];
    }

    // Two builds of one project at the same time corrupt each other's files.
    private static async Task<FileStream> AcquireLock(string lockFile, CancellationToken cancellation)
    {
        while (true)
        {
            try
            {
                return new FileStream(lockFile, FileMode.OpenOrCreate, FileAccess.Write, FileShare.None);
            }
            catch (IOException) when (File.Exists(lockFile))
            {
                await Task.Delay(200, cancellation);
            }
        }
    }
}

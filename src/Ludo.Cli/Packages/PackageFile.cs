using System.IO.Compression;
using System.Xml.Linq;

namespace Ludo.Cli;

/// <summary>A NuGet package on disk, and the ids of the packages that it depends on.</summary>
internal sealed record PackageFile(string Path, string Id, string Version, IReadOnlyList<string> Dependencies)
{
    public static List<PackageFile> In(string folder) =>
        Directory.Exists(folder)
            ? [.. Directory.EnumerateFiles(folder, "Ludo.*.nupkg").Order(StringComparer.Ordinal).Select(Read)]
            : [];

    private static PackageFile Read(string path)
    {
        try
        {
            using var archive = ZipFile.OpenRead(path);
            using var manifest = archive
                .Entries.First(entry => entry.FullName.EndsWith(".nuspec", StringComparison.Ordinal))
                .Open();
            var elements = XDocument.Load(manifest).Descendants().ToLookup(element => element.Name.LocalName);
            return new PackageFile(
                path,
                elements["id"].First().Value,
                elements["version"].First().Value,
                [.. elements["dependency"].Select(element => element.Attribute("id")!.Value)]
            );
        }
        catch (InvalidDataException)
        {
            throw new LudoException(
                CliDiagnostics.FileError,
                $"{path} is not a valid package. Delete it, and run the command again."
            );
        }
    }
}

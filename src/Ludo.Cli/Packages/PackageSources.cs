using System.Text.RegularExpressions;

namespace Ludo.Cli;

/// <summary>Asks NuGet where packages come from.</summary>
internal static partial class PackageSources
{
    /// <summary>
    /// The names of the sources that a project in this folder would use. The folder need not exist yet.
    /// </summary>
    public static async Task<List<string>> OfThisMachine(string folder, CancellationToken cancellation)
    {
        while (!Directory.Exists(folder))
            folder = Path.GetDirectoryName(folder) ?? Environment.CurrentDirectory;
        var (succeeded, output) = await Dotnet.Run(folder, ["nuget", "list", "source"], cancellation);
        return succeeded
            ? [.. Enabled().Matches(output).Select(match => match.Groups[1].Value)]
            : throw Dotnet.Failed("nuget list source", output);
    }

    [GeneratedRegex(@"^\s*[0-9]+\.\s+(.+) \[Enabled\]$", RegexOptions.Multiline)]
    private static partial Regex Enabled();
}

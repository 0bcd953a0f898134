using System.Security.Cryptography;
using System.Text;

namespace Ludo.Dev;

/// <summary>What a change to a file calls for.</summary>
internal enum Role
{
    /// <summary>Running MSBuild again.</summary>
    Build,

    /// <summary>Compiling: C#.</summary>
    Source,

    /// <summary>Compiling: a routes file, a template or another input of a generator.</summary>
    Additional,

    /// <summary>Starting again: conf, evolutions and other files that are read at run time.</summary>
    Setting,

    /// <summary>Refreshing the browser. Links to it are compiled, so its name matters as well.</summary>
    Static,
}

/// <summary>One version of a file. <see cref="Content"/> is null where the stamp alone stands for it.</summary>
internal sealed record WatchedFile(FileStamp Stamp, Role Role, byte[]? Content, string Version, DateTime ReadAt)
{
    public string Path => Stamp.Path;
}

/// <summary>
/// The application's files at one moment. The keys are equal for two snapshots that need the same work.
/// </summary>
internal sealed class SourceSnapshot
{
    public SourceSnapshot(Dictionary<string, WatchedFile> files, bool listsItsOwnSources)
    {
        Files = files;
        var ordered = files.Values.OrderBy(file => file.Path, StringComparer.Ordinal).ToLookup(file => file.Role);
        var styles = ordered[Role.Static]
            .ToLookup(file => file.Path.EndsWith(".css", StringComparison.OrdinalIgnoreCase));

        // MSBuild gives Razor's files options of their own, so it must be told of a new one.
        var onlyMsbuildKnows = files.Keys.Where(path =>
            Path.GetExtension(path) is ".cshtml" or ".razor" || (listsItsOwnSources && Path.GetExtension(path) is ".cs")
        );
        BuildKey = Key([.. Versions(ordered[Role.Build]), .. onlyMsbuildKnows.Order(StringComparer.Ordinal)]);
        CodeKey = Key([BuildKey, .. Versions(ordered[Role.Source]), .. Versions(ordered[Role.Additional])]);
        CompileKey = Key([CodeKey, .. ordered[Role.Static].Select(file => file.Path)]);
        SettingsKey = Key(Versions(ordered[Role.Setting]));
        RunKey = Key([CodeKey, SettingsKey]);
        StaticKey = Key(Versions(styles[false]));
        StyleKey = Key(Versions(styles[true]));
    }

    public IReadOnlyDictionary<string, WatchedFile> Files { get; }

    public string BuildKey { get; }

    public string CodeKey { get; }

    /// <summary>The code, and the names of the static files.</summary>
    public string CompileKey { get; }

    /// <summary>The code and the settings.</summary>
    public string RunKey { get; }

    /// <summary>The conf and the evolutions.</summary>
    public string SettingsKey { get; }

    /// <summary>The static files but the stylesheets.</summary>
    public string StaticKey { get; }

    public string StyleKey { get; }

    public IEnumerable<WatchedFile> With(Role role) =>
        Files.Values.Where(file => file.Role == role).OrderBy(file => file.Path, StringComparer.Ordinal);

    /// <summary>The files that were added, changed or deleted since an earlier snapshot.</summary>
    public IEnumerable<string> ChangesSince(SourceSnapshot earlier) =>
        Files
            .Keys.Union(earlier.Files.Keys)
            .Where(path => Files.GetValueOrDefault(path)?.Version != earlier.Files.GetValueOrDefault(path)?.Version);

    private static IEnumerable<string> Versions(IEnumerable<WatchedFile> files) =>
        files.Select(file => $"{file.Path} {file.Version}");

    private static string Key(IEnumerable<string> parts) =>
        Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(string.Join('\n', parts))), 0, 12);
}

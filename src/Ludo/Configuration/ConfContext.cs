using System.Text.Unicode;

namespace Ludo;

/// <summary>What the readers of both grammars share while one configuration is read.</summary>
/// <param name="rootPath">The application's folder.</param>
/// <param name="id">Chooses the <c>%id.</c> lines. Null lists a file as it is written, for <c>ludo inspect</c>.</param>
/// <param name="external">The environment and the command line.</param>
internal sealed class ConfContext(string rootPath, string? id, ExternalSettings external)
{
    public const int MaxDepth = 64;
    private const int MaxFiles = 256;
    private const int MaxBytes = 4 * 1024 * 1024;

    private long bytesRead;
    private int filesRead;

    public string? Id => id;

    public ExternalSettings External => external;

    public List<string> Warnings { get; } = [];

    /// <summary>What <c>${name}</c> stands for when it names no key of the file.</summary>
    public string? Variable(string name) =>
        name switch
        {
            "application.path" => rootPath,
            "play.path" or "ludo.path" => Path.TrimEndingDirectorySeparator(AppContext.BaseDirectory),

            // Java's system properties that files from Play use. Play runs in the application's folder.
            "user.dir" => rootPath,
            "user.home" => Environment.GetFolderPath(Environment.SpecialFolder.UserProfile),
            "java.io.tmpdir" => Path.TrimEndingDirectorySeparator(Path.GetTempPath()),
            _ => external.Variable(name),
        };

    /// <summary>What messages call a file.</summary>
    public string NameOf(string fullPath) => Path.GetRelativePath(rootPath, fullPath).Replace('\\', '/');

    /// <summary>Reads a file, or gives null if there is none.</summary>
    /// <param name="folder">The folder that <paramref name="path"/> starts from.</param>
    /// <param name="path">The file, as the user wrote it.</param>
    /// <param name="namedAt">Where the user wrote it.</param>
    public ConfFile? Open(string folder, string path, ConfLocation namedAt)
    {
        path = Path.Combine(folder, path.Replace('\\', '/'));
        if (!File.Exists(path))
            return null;
        path = Path.GetFullPath(path);
        try
        {
            bytesRead += new FileInfo(path).Length;
            filesRead++;
            if (filesRead <= MaxFiles && bytesRead <= MaxBytes)
                return Decode(path, File.ReadAllBytes(path));
            throw namedAt.Error(
                ConfDiagnostics.LimitExceeded,
                $"With {NameOf(path)} the configuration passes its limit of 4 MiB in {MaxFiles} files. "
                    + $"Keep large data in a file of its own."
            );
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw namedAt.Error(
                ConfDiagnostics.Unreadable,
                $"{NameOf(path)} cannot be read: {failure.Message} Give this user the right to read it."
            );
        }
    }

    /// <summary>Reports a file that must be there and is not. A listing goes on without it.</summary>
    public void Missing(string folder, string path, ConfLocation namedAt)
    {
        var neighbours = Directory.Exists(folder)
            ? Directory.EnumerateFiles(folder).Select(file => Path.GetFileName(file))
            : [];
        var description =
            $"The file '{path}' is not in {NameOf(folder)}/. "
            + $"{Suggestions.DidYouMean(path, neighbours, "Create it, or correct the name.")}";
        if (id is not null)
            throw namedAt.Error(ConfDiagnostics.Unreadable, description);
        Warnings.Add(namedAt.Warning(ConfDiagnostics.Unreadable, description));
    }

    /// <summary>The settings of a file in either grammar, in the order in which they take effect.</summary>
    public List<ConfEntry> Read(ConfFile file) =>
        ConfGrammar.Of(file) is { IsHocon: true } grammar
            ? HoconReader.Read(file, grammar, this)
            : new PropertiesReader(this, file.Folder).Read(file);

    // Nothing says which code page a file that is not Unicode is in, so the guess is made known.
    private ConfFile Decode(string path, byte[] bytes)
    {
        var file = new ConfFile(path, NameOf(path), TextDecoding.Decode(bytes));
        if (
            !Utf8.IsValid(bytes)
            && !bytes.Contains((byte)0)
            && file.Text.AsSpan().IndexOfAnyExceptInRange('\0', '\x7F') is >= 0 and var first
        )
        {
            Warnings.Add(
                file.At(first)
                    .Warning(
                        ConfDiagnostics.NotUnicode,
                        $"The file is not UTF-8, so it is read as Windows-1252, in which this is "
                            + $"'{file.Text[first]}'. Save it as UTF-8."
                    )
            );
        }

        return file;
    }
}

namespace Ludo.TestKit;

/// <summary>A folder outside the checkout that lasts for one test.</summary>
public sealed class ScratchFolder : IDisposable
{
    /// <summary>Where it is. The name has a space in it, as many users' folders do.</summary>
    public string Root { get; } = Directory.CreateTempSubdirectory("ludo test ").FullName;

    /// <summary>The text of a file in it. Setting it makes the folders on the way.</summary>
    public string this[string name]
    {
        get => File.ReadAllText(PathOf(name));
        set
        {
            Directory.CreateDirectory(Path.GetDirectoryName(PathOf(name))!);
            File.WriteAllText(PathOf(name), value);
        }
    }

    /// <summary>The full path of something in it.</summary>
    public string PathOf(string name) => Path.GetFullPath(name, Root);

    /// <summary>Copies in what a folder of the checkout holds, without build output.</summary>
    public void CopyIn(string folder)
    {
        foreach (var file in Repository.Files(folder, "*"))
        {
            var name = Path.GetRelativePath(folder, file);
            this[name] = "";
            File.Copy(Path.Combine(Repository.Root, file), PathOf(name), overwrite: true);
        }
    }

    /// <inheritdoc/>
    public void Dispose()
    {
        // Git's files are read-only, which stops Windows from deleting them.
        if (OperatingSystem.IsWindows())
        {
            foreach (var file in Directory.EnumerateFiles(Root, "*", SearchOption.AllDirectories))
                File.SetAttributes(file, FileAttributes.Normal);
        }

        Directory.Delete(Root, recursive: true);
    }
}

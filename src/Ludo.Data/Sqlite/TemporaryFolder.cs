namespace Ludo.Data;

/// <summary>A private folder that is deleted when it is disposed.</summary>
/// <remarks>One that a killed process left behind is deleted when the next is created.</remarks>
internal sealed class TemporaryFolder : IDisposable
{
    private const string Prefix = "ludo-mem-";
    private const string OwnerFile = "owner";

    private readonly FileStream owner;

    public TemporaryFolder()
    {
        foreach (var other in Directory.EnumerateDirectories(System.IO.Path.GetTempPath(), Prefix + "*"))
            RemoveIfAbandoned(other);
        Path = Directory.CreateTempSubdirectory(Prefix).FullName;
        owner = File.Open(
            System.IO.Path.Combine(Path, OwnerFile),
            FileMode.CreateNew,
            FileAccess.Write,
            FileShare.None
        );
    }

    public string Path { get; }

    public void Dispose()
    {
        owner.Dispose();
        Try(() => Directory.Delete(Path, recursive: true));
    }

    // The age covers the moment between making the file and locking it.
    private static void RemoveIfAbandoned(string folder) =>
        Try(() =>
        {
            var file = new FileInfo(System.IO.Path.Combine(folder, OwnerFile));
            if (!file.Exists || DateTime.UtcNow - file.LastWriteTimeUtc < TimeSpan.FromMinutes(1))
                return;
            file.Open(FileMode.Open, FileAccess.Write, FileShare.None).Dispose();
            Directory.Delete(folder, recursive: true);
        });

    private static void Try(Action removal)
    {
        try
        {
            removal();
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            // It is in use, or another user's.
        }
    }
}

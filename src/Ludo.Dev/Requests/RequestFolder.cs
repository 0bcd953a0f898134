using System.Globalization;
using System.Text;

namespace Ludo.Dev;

/// <summary>The most recent requests as numbered files, which outlive a reload or a crash.</summary>
internal sealed class RequestFolder
{
    public const int MaxRequests = 100;

    private const string Extension = ".request";

    private readonly Lock gate = new();
    private readonly string path;
    private readonly SortedSet<long> ids;
    private long lastId;

    public RequestFolder(string path)
    {
        this.path = path;
        ids = [.. Directory.CreateDirectory(path).EnumerateFiles("*" + Extension).Select(IdOf)];
        lastId = ids.Max;
    }

    public long NextId() => Interlocked.Increment(ref lastId);

    /// <summary>Newest first.</summary>
    public List<RecordedRequest> ReadAll()
    {
        lock (gate)
            return [.. ids.Reverse().Select(Read).OfType<RecordedRequest>()];
    }

    /// <summary>Adds or replaces a request, and deletes the oldest beyond the limit.</summary>
    public void Save(RecordedRequest request)
    {
        lock (gate)
        {
            try
            {
                Write(request);
                ids.Add(request.Id);
                while (ids.Count > MaxRequests)
                {
                    File.Delete(FileOf(ids.Min));
                    ids.Remove(ids.Min);
                }
            }
            catch (IOException)
            {
                // A full disk, or a cleaner of temporary files, must not fail the application's request.
            }
        }
    }

    private static long IdOf(FileInfo file) =>
        long.Parse(Path.GetFileNameWithoutExtension(file.Name), CultureInfo.InvariantCulture);

    private string FileOf(long id) => Path.Combine(path, id.ToString(CultureInfo.InvariantCulture) + Extension);

    // Renames a temporary file, so that a killed process leaves no partial one. Encoding.UTF8, unlike the writer's own
    // encoding, takes the half of a surrogate pair that cutting a value can leave.
    private void Write(RecordedRequest request)
    {
        var temporary = Path.Combine(path, "next");
        using (var output = new BinaryWriter(File.Create(temporary), Encoding.UTF8))
            request.Write(output);
        File.Move(temporary, FileOf(request.Id), overwrite: true);
    }

    private RecordedRequest? Read(long id)
    {
        try
        {
            using var input = new BinaryReader(File.OpenRead(FileOf(id)));
            return RecordedRequest.Read(input);
        }
        catch (IOException)
        {
            return null;
        }
    }
}

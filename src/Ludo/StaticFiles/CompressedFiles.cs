using System.IO.Compression;
using Microsoft.Extensions.Caching.Memory;

namespace Ludo;

/// <summary>
/// Keeps compressed copies of static files. Each is made once, however many requests want it at once.
/// </summary>
internal sealed class CompressedFiles : IDisposable
{
    private readonly MemoryCache finished = new(new MemoryCacheOptions { SizeLimit = 64 << 20 });
    private readonly Dictionary<Key, Task<byte[]>> running = [];

    /// <summary>A file's content in <c>br</c> or <c>gzip</c>. A failure is not cached.</summary>
    public ValueTask<byte[]> Get(StaticFile file, string encoding)
    {
        var key = new Key(file, encoding);
        if (finished.TryGetValue(key, out byte[]? content))
            return new(content!);
        lock (running)
        {
            if (running.TryGetValue(key, out var compression))
                return new(compression);
            if (finished.TryGetValue(key, out content))
                return new(content!);

            // A large file takes long enough to hold up the requests that would share a thread of the pool with it.
            compression = Task.Factory.StartNew(
                () => CompressAndCache(key),
                default,
                TaskCreationOptions.LongRunning,
                TaskScheduler.Default
            );
            running[key] = compression;
            return new(compression);
        }
    }

    public void Dispose() => finished.Dispose();

    private static byte[] Compress(string path, string encoding)
    {
        var output = new MemoryStream();
        using (var input = File.OpenRead(path))
        using (
            Stream encoder =
                encoding == "br"
                    ? new BrotliStream(output, CompressionLevel.Optimal)
                    : new GZipStream(output, CompressionLevel.Optimal)
        )
        {
            input.CopyTo(encoder);
        }

        return output.ToArray();
    }

    private byte[] CompressAndCache(Key key)
    {
        try
        {
            var content = Compress(key.File.Path, key.Encoding);
            return finished.Set(key, content, new MemoryCacheEntryOptions { Size = content.Length });
        }
        finally
        {
            lock (running)
                running.Remove(key);
        }
    }

    private sealed record Key(StaticFile File, string Encoding);
}

using System.Diagnostics;
using System.IO.Compression;

namespace Ludo.Async.Tests;

public sealed class CompressedFilesTests
{
    [Fact]
    public async Task A_file_that_many_ask_for_at_once_is_compressed_once_and_holds_none_of_their_threads()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "It needs a named pipe.");
        using var folder = new ScratchFolder();
        using var files = new CompressedFiles();

        // A pipe cannot be read until this test writes to it, and can be read only once.
        var file = new StaticFile(folder.PathOf("large.js"), 6, DateTime.UnixEpoch, "0");
        using (var mkfifo = Process.Start("mkfifo", [file.Path]))
            await mkfifo.WaitForExitAsync();
        var requests = await Task.Run(() =>
                Enumerable.Range(0, 20).Select(_ => files.Get(file, "gzip").AsTask()).ToList()
            )
            .WaitAsync(Probe.Patience);
        await using (var pipe = new FileStream(file.Path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite))
            await pipe.WriteAsync("script"u8.ToArray());

        var copies = await Task.WhenAll(requests).WaitAsync(Probe.Patience);
        Assert.All(copies, copy => Assert.Same(copies[0], copy));
        Assert.Same(copies[0], await files.Get(file, "gzip"));
        using var text = new StreamReader(new GZipStream(new MemoryStream(copies[0]), CompressionMode.Decompress));
        Assert.Equal("script", await text.ReadToEndAsync());
    }

    [Fact]
    public async Task A_file_that_could_not_be_read_is_tried_again()
    {
        using var folder = new ScratchFolder();
        using var files = new CompressedFiles();
        var file = new StaticFile(folder.PathOf("late.js"), 6, DateTime.UnixEpoch, "0");
        await Assert.ThrowsAsync<FileNotFoundException>(() => files.Get(file, "br").AsTask());

        folder["late.js"] = "script";

        Assert.NotEmpty(await files.Get(file, "br"));
    }
}

using System.IO.Compression;
using System.Text;

namespace Ludo.Libs.Tests;

public sealed class FileTests : IDisposable
{
    private readonly ScratchFolder scratch = new()
    {
        ["site/a.txt"] = "a",
        ["site/.hidden"] = "h",
        ["site/März/b.txt"] = "b",
        ["outside/key"] = "k",
    };

    [Theory]
    [InlineData("utf-8", "", "\n")]
    [InlineData("utf-8", "\uFEFF", "\r\n")]
    [InlineData("utf-16", "\uFEFF", "\r\n")]
    [InlineData("utf-16BE", "\uFEFF", "\r")]
    [InlineData("windows-1252", "", "\r\n")]
    public async Task Text_is_read_however_it_was_saved(string encoding, string mark, string end)
    {
        var path = scratch.PathOf("text");
        await File.WriteAllBytesAsync(path, Charsets.Named(encoding).GetBytes($"{mark}thé = 9 €{end}{end}b:2{end}"));

        Assert.Equal($"thé = 9 €{end}{end}b:2{end}", await IO.ReadString(path));
        Assert.Equal(["thé = 9 €", "", "b:2"], await IO.ReadLines(path));
        Assert.Equal(new Dictionary<string, string> { ["thé"] = "9 €", ["b"] = "2" }, await IO.ReadProperties(path));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(16_384)]
    [InlineData(32_767)]
    [InlineData(70_000)]
    public async Task A_stream_is_read_up_to_exactly_its_limit(int size)
    {
        var bytes = Enumerable.Range(0, size + 1).Select(index => (byte)(index % 251)).ToArray();

        Assert.Equal(bytes[..size], await IO.ReadBytes(new MemoryStream(bytes, 0, size), size));
        await Assert.ThrowsAsync<InvalidDataException>(() => IO.ReadBytes(new MemoryStream(bytes), size));
    }

    [Fact]
    public async Task A_write_that_fails_leaves_the_old_file_and_no_other()
    {
        await using var broken = new GZipStream(new MemoryStream("no gzip"u8.ToArray()), CompressionMode.Decompress);

        await Assert.ThrowsAsync<InvalidDataException>(() => IO.Write(scratch.PathOf("outside/key"), broken));

        Assert.Equal(["key=k"], Content("outside"));
    }

    [Fact]
    public async Task A_folder_is_copied_zipped_and_deleted_without_following_its_links()
    {
        Directory.CreateSymbolicLink(scratch.PathOf("site/link"), scratch.PathOf("outside"));
        Directory.CreateDirectory(scratch.PathOf("site/empty"));

        await Files.Copy(scratch.PathOf("site"), scratch.PathOf("deep/copy"));
        await Files.Zip(scratch.PathOf("deep/copy"), scratch.PathOf("site.zip"));
        await Files.Unzip(scratch.PathOf("site.zip"), scratch.PathOf("out"));

        Assert.Equal([".hidden=h", "März/b.txt=b", "a.txt=a"], Content("out"));
        Assert.True(Directory.Exists(scratch.PathOf("out/empty")));
        Assert.True(Files.IsSame(scratch.PathOf("deep/copy/link/key"), scratch.PathOf("outside/key")));
        Assert.Equal(
            [true, true, false],
            new[] { "site/link/", "deep", "deep" }.Select(name => Files.Delete(scratch.PathOf(name)))
        );
        Assert.Equal(["key=k"], Content("outside"));
    }

    [Fact]
    public async Task Copying_onto_or_into_itself_loses_nothing()
    {
        await Files.Copy(scratch.PathOf("site/a.txt"), scratch.PathOf("site/März/../a.txt"));
        await Assert.ThrowsAsync<IOException>(() => Files.Copy(scratch.PathOf("site"), scratch.PathOf("site/inner")));

        Assert.Equal([".hidden=h", "März/b.txt=b", "a.txt=a"], Content("site"));
    }

    [Theory]
    [InlineData("../outside/key")]
    [InlineData("../site-twin/x")]
    [InlineData("a/../../outside/key")]
    [InlineData("..\\outside\\key")]
    [InlineData("../new-folder/")]
    [InlineData("{root}/outside/key")]
    [InlineData("C:\\x")]
    [InlineData("link/key")]
    [InlineData("a.txt/x")]
    [InlineData("März")]
    public async Task A_zip_with_one_entry_out_of_place_changes_nothing(string name)
    {
        Directory.CreateSymbolicLink(scratch.PathOf("site/link"), scratch.PathOf("outside"));
        var before = Content(".");

        await Assert.ThrowsAsync<InvalidDataException>(() =>
            Files.Unzip(Zip("good.txt", name.Replace("{root}", scratch.Root)), scratch.PathOf("site"))
        );

        Assert.Equal(before, Content("."));
        Assert.Equal(2, Directory.GetDirectories(scratch.Root).Length);
    }

    [Fact]
    public async Task A_zip_past_a_limit_is_refused_by_name_and_leaves_no_folder()
    {
        var folder = scratch.PathOf("out");

        Assert.Contains(
            "maxSize",
            (
                await Assert.ThrowsAsync<InvalidDataException>(() => Files.Unzip(Zip("a", "b"), folder, maxSize: 13))
            ).Message
        );
        Assert.Contains(
            "maxEntries",
            (
                await Assert.ThrowsAsync<InvalidDataException>(() => Files.Unzip(Zip("a/b/c"), folder, maxEntries: 2))
            ).Message
        );
        Assert.False(Directory.Exists(folder));
    }

    [Fact]
    public async Task A_zip_with_any_one_byte_changed_gives_the_right_content_or_is_refused()
    {
        var whole = Zip("a").ToArray();
        for (var at = 0; at < whole.Length; at++)
        {
            byte[] damaged = [.. whole];
            damaged[at] ^= 0x41;
            var failure = await Record.ExceptionAsync(() =>
                Files.Unzip(new MemoryStream(damaged), scratch.PathOf($"{at}"))
            );
            if (failure is null)
                Assert.All(Content($"{at}"), file => Assert.EndsWith("=content", file));
            else
                Assert.Equal(
                    (typeof(InvalidDataException), false),
                    (failure.GetType(), Directory.Exists(scratch.PathOf($"{at}")))
                );
        }
    }

    [Fact]
    public async Task A_zip_from_windows_keeps_its_folders_and_its_names()
    {
        var zip = new MemoryStream();
        using (var archive = new ZipArchive(zip, ZipArchiveMode.Create, leaveOpen: true, Charsets.Named("ibm437")))
            archive.CreateEntry("März\\é.txt");

        await Files.Unzip(zip, scratch.PathOf("out"));

        Assert.Equal(["März/é.txt="], Content("out"));
    }

    [Fact]
    public void A_safe_name_is_never_a_path() =>
        Seeded
            .Pick("a", ".", "/", "\\", ":", "\0", " ", "é", "CON")
            .Joined(0, 6)
            .Holds(500, name => Assert.Matches(@"\A[^./\\:\x00][^/\\:\x00]*\z", Files.SafeName(name)));

    public void Dispose() => scratch.Dispose();

    private static MemoryStream Zip(params string[] names)
    {
        var zip = new MemoryStream();
        using var archive = new ZipArchive(zip, ZipArchiveMode.Create, leaveOpen: true);
        foreach (var name in names)
        {
            using var entry = archive.CreateEntry(name, CompressionLevel.NoCompression).Open();
            entry.Write(Encoding.UTF8.GetBytes("content"));
        }

        return zip;
    }

    private string[] Content(string folder) =>
        [
            .. Directory
                .GetFiles(scratch.PathOf(folder), "*", SearchOption.AllDirectories)
                .Select(path =>
                    $"{Path.GetRelativePath(scratch.PathOf(folder), path).Replace('\\', '/')}={File.ReadAllText(path)}"
                )
                .Order(StringComparer.Ordinal),
        ];
}

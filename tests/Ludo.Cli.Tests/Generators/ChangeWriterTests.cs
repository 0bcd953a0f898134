using Ludo.Cli.Generators;

namespace Ludo.Cli.Tests.Generators;

public sealed class ChangeWriterTests : IDisposable
{
    private readonly ScratchFolder scratch = new() { ["conf/routes"] = "old\r\n" };
    private readonly ChangeSet changes;

    public ChangeWriterTests()
    {
        changes = new ChangeSet(scratch.Root);
        changes.Create("app/models/Note.cs", "a\nb\n");
        changes.Edit("conf/routes", file => file.Append("new"));
    }

    private IEnumerable<string> Entries =>
        Directory
            .GetFileSystemEntries(scratch.Root, "*", SearchOption.AllDirectories)
            .Select(path => Path.GetRelativePath(scratch.Root, path).Replace('\\', '/'))
            .Order(StringComparer.Ordinal);

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void A_new_file_ends_its_lines_as_the_routes_do()
    {
        Write();

        Assert.Equal("a\r\nb\r\n", scratch["app/models/Note.cs"]);
    }

    [Fact]
    public void A_failure_of_the_last_file_takes_back_the_others()
    {
        Directory.CreateDirectory(scratch.PathOf("in-the-way"));
        changes.Create("in-the-way", "text");

        Assert.ThrowsAny<IOException>(Write);

        Assert.Equal(["conf", "conf/routes", "in-the-way"], Entries);
        Assert.Equal("old\r\n", scratch["conf/routes"]);
    }

    [Fact]
    public void A_file_that_was_saved_meanwhile_stops_everything()
    {
        scratch["conf/routes"] = "saved";

        Assert.Throws<LudoException>(Write);

        Assert.Equal(["conf", "conf/routes"], Entries);
        Assert.Equal("saved", scratch["conf/routes"]);
    }

    [Fact]
    public void A_symbolic_link_stays_one()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Links need a privilege.");
        File.Move(scratch.PathOf("conf/routes"), scratch.PathOf("shared"));
        File.CreateSymbolicLink(scratch.PathOf("conf/routes"), "../shared");

        Write();

        Assert.Equal("old\r\n\r\nnew\r\n", scratch["shared"]);
    }

    private void Write() => new ChangeWriter(scratch.Root).Write(changes.All);
}

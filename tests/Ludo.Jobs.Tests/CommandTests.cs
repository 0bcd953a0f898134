namespace Ludo.Jobs.Tests;

/// <summary>How the program's <c>jobs</c> command reads its arguments.</summary>
public sealed class CommandTests
{
    private static readonly Lazy<CompiledApp> Compiled = new(() => new AppFiles { ["conf/routes"] = "" }.Compile());

    [Theory]
    [InlineData("jobs", 0, "No jobs have failed.\n")]
    [InlineData("jobs --help", 0, "Usage: jobs ")]
    [InlineData("jobs retry", 2, "error LUDO7011: ")]
    [InlineData("jobs retyr all", 2, "error LUDO7011: ")]
    [InlineData("jobs discard all 7", 1, "error LUDO7012: No job has the id '7'.")]
    public async Task A_call_has_its_status_and_creates_no_database(string call, int status, string expected)
    {
        using var folder = new ScratchFolder();

        var result = await Compiled.Value.Command(folder.Root, LudoMode.Dev, call.Split(' '));

        Assert.Equal(status, result.Status);
        Assert.StartsWith(expected, status == 0 ? result.Output : result.Errors, StringComparison.Ordinal);
        Assert.False(Directory.Exists(folder.PathOf("db")));
    }
}

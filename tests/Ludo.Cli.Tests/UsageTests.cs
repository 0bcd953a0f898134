namespace Ludo.Cli.Tests;

public sealed class UsageTests
{
    [Theory]
    [InlineData("rnu", "There is no command 'rnu'. Did you mean 'run'?")]
    [InlineData("dist --out x --aott", "There is no option '--aott'. Did you mean '--aot'?")]
    [InlineData("run --verbose", "There is no option '--verbose'. See 'ludo run --help'.")]
    [InlineData("dist", "'--out'")]
    [InlineData("new", "See 'ludo new --help'.")]
    [InlineData("secret extra", "'extra'")]
    [InlineData("--bogus", "See 'ludo --help'.")]
    [InlineData("new ", "A path is empty.")]
    public async Task A_wrong_call_is_one_line_and_status_2(string line, string expected)
    {
        var call = await Call.Ludo(line.Split(' '));

        Assert.Equal((2, ""), (call.Status, call.Output));
        Assert.Matches("^error LUDO5010: [^\n]+\n$", call.Errors);
        Assert.Contains(expected, call.Errors);
    }

    [Theory]
    [InlineData("inspect <FILE>")]
    [InlineData("inspect <FILE>", "--help")]
    [InlineData("ludo dist", "help", "dist")]
    [InlineData("--KEY=VALUE", "run", "-h")]
    public async Task Help_is_no_error(string expected, params string[] args)
    {
        var call = await Call.Ludo(args);

        Assert.Equal((0, ""), (call.Status, call.Errors));
        Assert.Contains(expected, call.Output);
    }

    [Fact]
    public async Task Each_secret_is_new_and_alone_on_its_line()
    {
        var (first, second) = (await Call.Ludo("secret"), await Call.Ludo("secret"));

        Assert.Matches("^[A-Za-z0-9]{64}\n$", first.Output);
        Assert.NotEqual(first.Output, second.Output);
    }

    [Theory]
    [InlineData("shpo", "Did you mean 'shop'?")]
    [InlineData(".", "There is no project file")]
    [InlineData("shop", "several project files")]
    public async Task A_folder_that_is_not_one_application_is_the_users_fault(string folder, string expected)
    {
        using var scratch = new ScratchFolder { ["shop/A.csproj"] = "", ["shop/B.csproj"] = "" };
        var call = await Call.Ludo("check", scratch.PathOf(folder), "--http.port=1", "--id", "qa");

        Assert.Equal(1, call.Status);
        Assert.StartsWith("error LUDO5012: ", call.Errors);
        Assert.Contains(expected, call.Errors);
    }

    [Fact]
    public async Task A_missing_SDK_is_named_with_the_way_to_get_it()
    {
        using var scratch = new ScratchFolder
        {
            ["A.csproj"] = "<Project />",
            ["global.json"] = """{ "sdk": { "version": "99.0.100" } }""",
        };
        var call = await Call.Ludo("check", scratch.Root);

        Assert.Equal(1, call.Status);
        Assert.Matches("^Checking A...\nerror LUDO5011: No .NET 10 SDK [^\n]+\n$", call.Errors);
    }

    [Fact]
    public async Task A_build_error_without_an_id_gets_one()
    {
        using var scratch = new ScratchFolder
        {
            ["A.csproj"] = """<Project><Target Name="Build"><Error Text="No luck." /></Target></Project>""",
        };
        Assert.Equal(
            new Call(1, "", "Checking A...\nA.csproj(1,31): error LUDO5015: No luck.\n"),
            await Call.Ludo("check", scratch.Root)
        );
    }
}

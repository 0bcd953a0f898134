namespace Ludo.Production.Tests;

public sealed class CommandLineTests
{
    [Theory]
    [InlineData("--help", "Usage: Depot [COMMAND]")]
    [InlineData("--http.port=0 -h", "evolutions")]
    [InlineData("status --help", "Usage: Depot [COMMAND]")]
    [InlineData("--version", "Depot ")]
    public async Task Help_and_the_version_need_no_secret_and_start_no_server(string arguments, string expected)
    {
        var variables = SampleProcess.InProd(Depot.Folder);
        variables["LUDO_APPLICATION_SECRET"] = "";

        var output = await ChildProcess.Run(
            Depot.Folder,
            ["dotnet", Depot.Program, .. arguments.Split(' ')],
            variables
        );

        Assert.Contains(expected, output, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_command_after_settings_is_run_and_starts_no_server()
    {
        string[] command =
        [
            "dotnet",
            Depot.Program,
            "--http.address=127.0.0.1",
            "--http.port=0",
            "evolutions",
            "--help",
        ];

        var output = await ChildProcess.Run(Depot.Folder, command, SampleProcess.InProd(Depot.Folder));

        Assert.StartsWith("Usage: evolutions", output, StringComparison.Ordinal);
    }
}

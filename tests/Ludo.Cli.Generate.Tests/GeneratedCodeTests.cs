using System.Text.Json;

namespace Ludo.Cli.Tests.Generate;

public sealed class GeneratedCodeTests(Desk desk)
{
    [Fact]
    public void It_builds_with_no_warning() => Assert.DoesNotContain(": warning ", desk.BuildOutput);

    [Fact]
    public Task Its_tests_pass_on_SQLite() => RunTests();

    [Fact]
    public async Task Its_tests_pass_on_PostgreSQL()
    {
        await using var server = new PostgresServer();
        await RunTests($"--db.url={await server.NewDatabase()}");
    }

    [Fact]
    public async Task Its_tests_pass_on_MariaDB()
    {
        await using var server = new MariaDbServer();
        await RunTests($"--db.url={await server.NewDatabase()}");
    }

    [Fact]
    public void No_line_of_its_CSharp_is_too_long()
    {
        var files = new[] { "app", "test" }.SelectMany(folder =>
            Directory.GetFiles(
                desk.Files.PathOf(folder),
                "*.cs",
                folder == "app" ? SearchOption.AllDirectories : default
            )
        );

        Assert.DoesNotContain(files.SelectMany(File.ReadLines), line => line.Length > 120);
    }

    // As `ludo test` runs them, without building again for each database.
    private async Task RunTests(params string[] settings)
    {
        var variables = new Dictionary<string, string> { ["_LUDO_TEST_SETTINGS"] = JsonSerializer.Serialize(settings) };

        var output = await ChildProcess.Run(
            desk.Files.Root,
            ["dotnet", "test/bin/Debug/net10.0/Desk.Tests.dll", "-noColor"],
            variables
        );

        Assert.Matches(@"Total: 1\d\d, Errors: 0, Failed: 0, Skipped: 0", output);
    }
}

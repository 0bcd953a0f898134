using Ludo.Cli.Scripting;

namespace Ludo.Cli.Tests.Generate;

[Collection(Desk.Rebuilding)]
public sealed class ConsoleTests(Desk desk)
{
    [Fact]
    public async Task A_line_runs_with_the_context_at_hand()
    {
        const string Code = """db.Add(new Project { Name = "Tea" }); await db.SaveChangesAsync(); db.Projects""";

        using var console = desk.Run.Command("console", "-e", Code, "--db=mem");

        Assert.Equal((0, "Project { Id=1, Name=\"Tea\", Version=0 }\n"), (await console.Exit(), console.Output));
    }

    [Fact]
    public async Task Piped_lines_share_their_variables_until_one_fails()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "It needs a POSIX shell.");
        desk.Files["obj/input.csx"] = """
            var name = config["application.name"]
            foreach (var n in new[] { 1, 2 })
            {
                Console.WriteLine(name + n);
            }
            throw new IOException("No luck.")
            "not reached"
            """;
        var variables = ConsoleHook
            .Variables(null)
            .Where(each => each.Value is not null)
            .ToDictionary(each => each.Key, each => each.Value!);

        using var console = new ChildProcess(
            desk.Files.Root,
            ["sh", "-c", "dotnet bin/Debug/net10.0/Desk.dll --db=mem < obj/input.csx"],
            variables
        );

        Assert.Equal((1, "Desk1\nDesk2\n"), (await console.Exit(), console.Output));
        Assert.EndsWith("IOException: No luck.\n", console.Errors);
    }
}

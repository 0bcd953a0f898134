namespace Ludo.Cli.Tests.Generate;

/// <summary>Calls after which every file is as it was.</summary>
public sealed class RefusalTests(Desk desk)
{
    [Theory]
    [InlineData("scaffold tickets title:string", 1, "app/models/Ticket.cs and 8 more files are there already")]
    [InlineData("model Note projct:references", 2, "has no such model. Did you mean 'Project'?")]
    [InlineData("model Note parent:references", 2, "Make the field optional: parent:references=Note?")]
    [InlineData("model Note --context DeskDB2", 2, "Did you mean 'DeskDb'?")]
    [InlineData("job Note clone:int", 1, "The generated code would have these errors")]
    public async Task A_mistake_is_named(string words, int status, string expected)
    {
        var call = await GenerateNothing(words);

        Assert.Equal((status, ""), (call.Status, call.Output));
        Assert.Contains(expected, call.Errors);
    }

    [Fact]
    public async Task A_dry_run_shows_the_edits_and_the_evolution()
    {
        var call = await GenerateNothing("model Project name:string:unique budget:int? --force --dry-run");

        Assert.StartsWith("replace app/models/Project.cs\n", call.Output);
        Assert.Contains("""    ALTER TABLE "Projects" ADD "Budget" INTEGER""", call.Output);
    }

    [Fact]
    public async Task With_several_contexts_one_has_to_be_named()
    {
        const string Other = "public sealed class BillingDb(DbContextOptions<BillingDb> options) : DbContext(options);";

        var call = await GenerateNothing("model Invoice", "app/BillingDb.cs", Other);

        Assert.Contains("Name one with --context: BillingDb, DeskDb.", call.Errors);
    }

    [Fact]
    public async Task The_applications_own_template_wins()
    {
        const string Template = "public sealed record {{ type.name }}(int Own);";

        var call = await GenerateNothing("job Sweep --dry-run", "generators/job/job.cs.scriban", Template);

        Assert.Contains("public sealed record Sweep(int Own);", call.Output);
    }

    [Fact]
    public async Task An_error_in_a_template_has_its_place()
    {
        var call = await GenerateNothing("job Sweep", "generators/job/job.cs.scriban", "\n{{ typ.name }}");

        Assert.Contains("generators/job/job.cs.scriban(2,4): error LUDO5073: ", call.Errors);
    }

    private async Task<Call> GenerateNothing(string words, string file, string text)
    {
        desk.Files[file] = text;
        try
        {
            return await GenerateNothing(words);
        }
        finally
        {
            File.Delete(desk.Files.PathOf(file));
        }
    }

    private async Task<Call> GenerateNothing(string words)
    {
        var before = Sources();
        var call = await desk.Generate(words);
        Assert.Equal(before, Sources());
        return call;
    }

    private Dictionary<string, string> Sources() =>
        Directory
            .GetFiles(desk.Files.Root, "*", SearchOption.AllDirectories)
            .Where(path => Path.GetExtension(path) is "" or ".cs" or ".html" or ".sql" or ".tmp")
            .Where(path => !path.Split(Path.DirectorySeparatorChar).Any(part => part is "bin" or "obj" or ".ludo"))
            .ToDictionary(path => path, File.ReadAllText);
}

namespace Ludo.Cli.Tests.Generate;

/// <summary>Calls after which every file is as it was.</summary>
[Collection(nameof(Shop))]
public sealed class RefusalTests(Shop shop)
{
    [Theory]
    [InlineData("scaffold products title:string", 1, "app/models/Product.cs and 8 more files are there already")]
    [InlineData("model Note prodct:references", 2, "has no such model. Did you mean 'Product'?")]
    [InlineData("model Note parent:references", 2, "Make the field optional: parent:references=Note?")]
    [InlineData("model Note --context ShopDB2", 2, "Did you mean 'ShopDb'?")]
    [InlineData("scaffold Note clone:int", 1, "The generated code would have these errors")]
    public async Task A_mistake_is_named(string words, int status, string expected)
    {
        var call = await GenerateNothing(words);

        Assert.Equal((status, ""), (call.Status, call.Output));
        Assert.Contains(expected, call.Errors);
    }

    [Fact]
    public async Task A_dry_run_shows_the_edits_and_the_evolution()
    {
        var call = await GenerateNothing("model Note text:text --dry-run");

        Assert.Matches(@"edit +app/Data.cs\n\s+public DbSet<Acme.Shop.Models.Note> Notes [^\n]+\n\n", call.Output);
        Assert.Contains("""    CREATE TABLE "Notes" (""", call.Output);
    }

    [Fact]
    public async Task With_several_contexts_one_has_to_be_named()
    {
        const string Other = "public sealed class BillingDb : Microsoft.EntityFrameworkCore.DbContext;";

        var call = await GenerateNothing("model Invoice", "app/BillingDb.cs", Other);

        Assert.Contains("Name one with --context: BillingDb, ShopDb.", call.Errors);
    }

    [Fact]
    public async Task A_model_that_EF_Core_rejects_is_an_error_with_its_reason()
    {
        const string Keyless = """
            using Microsoft.EntityFrameworkCore;
            public sealed class Line;
            public sealed class LogDb(DbContextOptions<LogDb> options) : DbContext(options)
            {
                public DbSet<Line> Lines => Set<Line>();
            }
            """;

        var call = await GenerateNothing("model Invoice --context ShopDb", "app/LogDb.cs", Keyless);

        Assert.Matches("\nerror LUDO6042: .*requires a primary key.*\nerror LUDO5072: ", call.Errors);
    }

    [Fact]
    public async Task With_force_a_file_would_be_replaced()
    {
        var call = await GenerateNothing("controller Home index --force --dry-run");

        Assert.StartsWith("replace app/controllers/Home.cs\n", call.Output);
    }

    private async Task<Call> GenerateNothing(string words, string file, string text)
    {
        shop.Files[file] = text;
        try
        {
            return await GenerateNothing(words);
        }
        finally
        {
            File.Delete(shop.Files.PathOf(file));
        }
    }

    private async Task<Call> GenerateNothing(string words)
    {
        var before = Sources();
        var call = await shop.Generate(words);
        Assert.Equal(before, Sources());
        return call;
    }

    private Dictionary<string, string> Sources() =>
        Directory
            .GetFiles(shop.Files.Root, "*", SearchOption.AllDirectories)
            .Where(path => Path.GetExtension(path) is "" or ".cs" or ".html" or ".sql" or ".tmp")
            .Where(path => !path.Split(Path.DirectorySeparatorChar).Any(part => part is "bin" or "obj" or ".ludo"))
            .ToDictionary(path => path, File.ReadAllText);
}

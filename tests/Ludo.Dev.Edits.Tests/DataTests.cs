namespace Ludo.Dev.Edits.Tests;

public sealed class DataTests
{
    [Fact]
    public async Task The_session_and_a_memory_database_outlive_a_reload_that_changes_the_model_and_adds_an_evolution()
    {
        using var run = new DevRun
        {
            Files = { ["conf/routes"] = "GET / Teas.add", ["conf/application.conf"] = "db=mem" },
        };
        run.Files["App.csproj"] = DevRun.ProjectWith(
            ["Ludo.Data"],
            "YamlDotNet",
            "Microsoft.EntityFrameworkCore.Sqlite",
            "System.CommandLine"
        );
        run.Files["db/evolutions/1.sql"] = "-- !Ups\nCREATE TABLE Teas (Id integer PRIMARY KEY);";
        run.Files["app/Teas.cs"] = """
            using Microsoft.EntityFrameworkCore;
            public sealed record Tea { public int Id { get; set; } }
            public sealed class Db(DbContextOptions<Db> options) : DbContext(options) { public DbSet<Tea> Teas => Set<Tea>(); }
            public sealed class Teas(Db db) : Controller
            {
                public async Task<IResult> Add()
                {
                    db.Add(new Tea());
                    await db.SaveChangesAsync();
                    return Text($"{Session["visits"] += "."} {string.Join(' ', await db.Teas.ToListAsync())}");
                }
            }
            """;
        await run.Start();
        Assert.Equal("200 . Tea { Id = 1 }", $"{await run.Get("/")}");

        run.Edit("app/Teas.cs", "{ get; set; }", "{ get; set; } public int Grams { get; set; }");
        Assert.Contains("run 'ludo evolutions new'", (await run.Get("/")).Body);

        run.Files["db/evolutions/2.sql"] = "-- !Ups\nALTER TABLE Teas ADD Grams integer NOT NULL DEFAULT 50;";
        Assert.Equal("200 .. Tea { Id = 1, Grams = 50 } Tea { Id = 2, Grams = 0 }", $"{await run.Get("/")}");
    }
}

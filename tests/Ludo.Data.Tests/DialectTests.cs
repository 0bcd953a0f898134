using Microsoft.Extensions.DependencyInjection;

namespace Ludo.Data.Tests;

/// <summary>The Library on Acme, a dialect that is part of the application and so uses only public API.</summary>
public sealed class DialectTests() : Site(null)
{
    private static readonly Lazy<CompiledApp> Compiled = new(() =>
    {
        var files = LibraryFiles();
        foreach (var path in Repository.Files("tests/Ludo.Data.Tests/Acme", "*.cs"))
            files[$"app/{Path.GetFileName(path)}"] = Repository.Read(path);
        return files.Compile();
    });

    protected override CompiledApp App => Compiled.Value;

    protected override string FileScheme => "acme:";

    [Fact]
    public async Task The_script_with_its_name_is_chosen_and_split_by_its_lexing_rules()
    {
        Write(1, Notes);
        Files["db/evolutions/1.sqlite.sql"] = Notes;
        Files["db/evolutions/1.acme.sql"] = "-- !Ups\nCREATE TABLE `a;b` ( # it's a comment; really\n n int);";

        Assert.Contains("Applied db/evolutions/1.acme.sql", await Boot(LudoMode.Test));
        Assert.Equal("a;b", Tables());
    }

    [Fact]
    public async Task A_misspelling_of_its_name_in_a_file_name_is_an_error()
    {
        Files["db/evolutions/1.acem.sql"] = Notes;

        Assert.EndsWith(
            "LUDO6011: This is not the name of a script. Did you mean '1.acme.sql'?",
            await Refusal(LudoMode.Test)
        );
    }

    [Fact]
    public async Task The_history_table_has_its_quoting_and_its_column_types()
    {
        Write(1, Notes);
        await Succeeds("apply");

        Assert.Matches(
            "^CREATE TABLE `ludo_evolutions`(?s).*apply_script longtext",
            Query("SELECT sql FROM sqlite_master WHERE name = 'ludo_evolutions'")
        );
    }

    [Fact]
    public async Task A_failed_schema_change_leaves_the_database_inconsistent_until_it_is_resolved()
    {
        Write(1, "-- !Ups\nCREATE TABLE note (body text);\nINSERT INTO absent VALUES (1);");

        Assert.Matches(
            @"1.sql\(3,\d+\): error LUDO6020: .*Acme says: .*The statement at line 2 was applied",
            await Fails("apply")
        );
        Assert.Equal(("note", "1 applying_up"), (Tables(), Revisions()));
        await Succeeds("resolve");
        Assert.Equal("1 applied", Revisions());
    }

    [Fact]
    public async Task A_failed_script_that_only_changes_rows_is_still_rolled_back()
    {
        Write(1, Notes);
        Write(2, "-- !Ups\nINSERT INTO note VALUES ('a');\nINSERT INTO absent VALUES (1);");

        Assert.Contains("The script was rolled back", await Fails("apply"));
        Assert.Equal(("", "1 applied"), (Query("SELECT body FROM note"), Revisions()));
    }

    [Fact]
    public async Task Evolutions_wait_for_its_lock()
    {
        Write(1, Notes);
        using var held = File.Open(
            Files.PathOf("data.db.ludo_evolutions.lock"),
            FileMode.Create,
            FileAccess.Write,
            FileShare.None
        );

        Assert.Contains("LUDO6024", await Fails("apply", "--evolutions.lockTimeout=0"));
    }

    [Fact]
    public async Task A_draft_is_written_for_it_and_covers_the_model()
    {
        Assert.Contains("Wrote db/evolutions/1.acme.sql", await Succeeds("new"));
        Assert.Contains("DROP TABLE `Authors`;", Files["db/evolutions/1.acme.sql"]);
        Assert.Contains("No script was written", await Succeeds("new"));
    }

    [Fact]
    public async Task Fixtures_are_loaded_once_and_can_be_deleted()
    {
        CopyFixtures();
        await (await StartWithModel("--fixtures.initial=authors.yml,books.yml")).DisposeAsync();
        await using var app = await Start(LudoMode.Test, "--fixtures.initial=authors.yml,books.yml");
        Assert.Equal("Ada,Bo", Query("SELECT Name FROM Authors ORDER BY 1"));

        using var scope = app.Host.Services.CreateScope();
        await scope.ServiceProvider.GetRequiredService<IFixtures>().DeleteAll();

        Assert.Equal(("", "1 applied"), (Query("SELECT Name FROM Authors"), Revisions()));
    }

    [Fact]
    public async Task The_database_page_shows_its_rows_in_pages_and_runs_its_SQL()
    {
        Write(1, Notes);
        await using var app = await Start(LudoMode.Dev);
        var values = string.Join(", ", Enumerable.Range(100, 51).Select(number => $"('{number}')"));

        Assert.Contains(
            "51 rows changed",
            (await RunSql(app, $"INSERT INTO `note` # it's; a comment\nVALUES {values}")).Body
        );
        var secondPage = (await app.Get("/@db?table=note&page=2")).Body;

        Assert.Contains("placeholder=\"SELECT * FROM `note`\"", secondPage);
        Assert.Contains("<th>body</th></tr><tr><td>150</td></tr></table>", secondPage);
    }

    [Fact]
    public async Task Its_URL_sets_up_a_named_database()
    {
        await using var app = await Start(LudoMode.Test, $"--db.billing=acme:{Files.PathOf("billing.db")}");

        Assert.Equal(["default", "billing"], app.Host.Services.GetRequiredService<IDatabases>().Names);
    }

    [Fact]
    public async Task A_test_is_kept_from_the_real_database_when_the_dialect_creates_no_temporary_one()
    {
        Write(1, Notes);

        Assert.Contains(
            "The dialect 'acme' cannot create a database for a test",
            await Refusal(LudoMode.Test, "--test.freshDatabases=true")
        );
        Assert.False(File.Exists(Files.PathOf("data.db")));
    }
}

using Microsoft.Extensions.DependencyInjection;

namespace Ludo.Data.Tests;

public sealed class SqliteTests() : Site(null)
{
    private const string Baskets = """
        -- !Ups
        CREATE TABLE basket (id integer PRIMARY KEY);
        CREATE TABLE line (basket integer REFERENCES basket ON DELETE CASCADE);
        INSERT INTO basket VALUES (1), (2);
        INSERT INTO line VALUES (1), (2);
        """;

    [Theory]
    [InlineData("PRAGMA foreign_keys=OFF;")]
    [InlineData("")]
    public async Task Rebuilding_a_table_keeps_the_rows_that_refer_to_it_and_foreign_keys_hold_afterwards(string pragma)
    {
        Write(1, Baskets);
        Write(
            2,
            $"""
            -- !Ups
            {pragma}
            CREATE TABLE basket2 (id integer PRIMARY KEY, name text);
            INSERT INTO basket2 SELECT id, '' FROM basket;
            DROP TABLE basket;
            ALTER TABLE basket2 RENAME TO basket;
            """
        );
        Write(3, "-- !Ups\nPRAGMA foreign_keys = true;\nDELETE FROM basket WHERE id = 1;");
        await Succeeds("apply");

        Assert.Equal("2", Query("SELECT basket FROM line"));
    }

    [Fact]
    public async Task Dropping_a_table_never_takes_another_tables_rows_with_it()
    {
        Write(1, Baskets);
        Write(2, "-- !Ups\nDROP TABLE basket;");

        Assert.Contains("rows of line would be left without the rows of basket", await Fails("apply"));
        Assert.Equal(("basket,line", "1,2"), (Tables(), Query("SELECT basket FROM line")));
    }

    [Fact]
    public async Task DeleteAll_leaves_search_indexes_empty_and_working_and_no_row_that_a_trigger_wrote()
    {
        Write(
            1,
            """
            -- !Ups
            CREATE TABLE gone (body text);
            CREATE TABLE note (body text);
            CREATE VIRTUAL TABLE own USING fts5(body);
            CREATE VIRTUAL TABLE linked USING fts5(body, content=note);
            CREATE VIRTUAL TABLE words USING fts5vocab(linked, row);
            CREATE TRIGGER forget AFTER DELETE ON note BEGIN INSERT INTO gone VALUES (old.body); END;
            INSERT INTO note VALUES ('tea'); INSERT INTO own VALUES ('tea'); INSERT INTO linked (rowid, body) VALUES (1, 'tea');
            """
        );
        await using var app = await Start(LudoMode.Test);
        using var scope = app.Host.Services.CreateScope();
        await scope.ServiceProvider.GetRequiredService<IFixtures>().DeleteAll();

        Query("INSERT INTO own VALUES ('green tea')");
        Assert.Equal(
            "green tea",
            Query("SELECT body FROM own('tea') UNION ALL SELECT term FROM words UNION ALL SELECT body FROM gone")
        );
    }

    [Fact]
    public async Task A_file_database_has_a_write_ahead_log_a_busy_timeout_and_foreign_keys()
    {
        await using var app = await Start(LudoMode.Dev, "--db=fs");
        using var scope = app.Host.Services.CreateScope();
        var context = (Microsoft.EntityFrameworkCore.DbContext)
            scope.ServiceProvider.GetRequiredService(Library.Assembly.GetType("LibraryDb")!);
        using var connection = Microsoft.EntityFrameworkCore.RelationalDatabaseFacadeExtensions.GetDbConnection(
            context.Database
        );
        connection.Open();

        Assert.Equal(Files.PathOf("db/default.sqlite"), connection.DataSource);
        Assert.Equal(
            ["wal", 30_000L, 1L],
            new[] { "journal_mode", "busy_timeout", "foreign_keys" }.Select(name => connection.Scalar($"PRAGMA {name}"))
        );
    }

    [Fact]
    public async Task A_memory_database_is_private_evolves_by_itself_in_prod_and_is_gone_afterwards()
    {
        Write(1, Notes);
        string file;
        await using (var one = await Start(LudoMode.Prod, "--db=mem"))
        await using (var other = await Start(LudoMode.Prod, "--db=mem"))
        {
            file = await Ask(one, "INSERT INTO note VALUES ('a'); SELECT file FROM pragma_database_list");
            Assert.Equal(
                ("1", "0"),
                (await Ask(one, "SELECT count(*) FROM note"), await Ask(other, "SELECT count(*) FROM note"))
            );
        }

        Assert.False(Directory.Exists(Path.GetDirectoryName(file)));
    }

    [Fact]
    public async Task A_memory_database_outlives_a_reload_and_follows_edits_unasked()
    {
        string[] settings = ["--db=mem", $"--ludo.dev.scratch={Files.PathOf("scratch")}"];
        Write(1, Notes);
        Write(2, "-- !Ups\nCREATE TABLE box (n int);\n-- !Downs\nDROP TABLE box;");
        await using (var before = await Start(LudoMode.Dev, settings))
            await Ask(before, "INSERT INTO note VALUES ('kept')");
        Write(2, "-- !Ups\nCREATE TABLE box AS SELECT body FROM note;");
        await using var after = await Start(LudoMode.Dev, settings);

        Assert.Equal("kept", await Ask(after, "SELECT body FROM box"));
    }

    [Fact]
    public async Task A_memory_database_whose_Downs_fall_short_starts_over_but_only_for_scripts_that_work()
    {
        string[] settings = ["--db=mem", $"--ludo.dev.scratch={Files.PathOf("scratch")}"];
        const string Original = "-- !Ups\nCREATE TABLE note (body text);";
        Write(1, Original);
        await using (var first = await Start(LudoMode.Dev, settings))
            await Ask(first, "INSERT INTO note VALUES ('kept')");
        Write(1, "-- !Ups\nCREATE TABLE note (body text,);");
        Assert.Contains("1.sql(2,30): error LUDO6020", await Refusal(LudoMode.Dev, settings));
        Write(1, Original);
        await using (var second = await Start(LudoMode.Dev, settings))
            Assert.Equal("kept", await Ask(second, "SELECT body FROM note"));

        Write(1, "-- !Ups\nCREATE TABLE note (body text, title text);");
        await using var third = await Start(LudoMode.Dev, settings);
        Assert.Equal(
            "0 wal",
            await Ask(third, "SELECT count(title) || ' ' || (SELECT journal_mode FROM pragma_journal_mode) FROM note")
        );
    }

    [Fact]
    public async Task Each_named_database_has_its_own_scripts_and_contexts()
    {
        var billing = new AppFiles
        {
            ["conf/routes"] = "",
            ["app/Db.cs"] = """
                using Microsoft.EntityFrameworkCore;
                [Ludo.Data.Database("billing")]
                public sealed class BillingDb(DbContextOptions<BillingDb> options) : DbContext(options) { public DbSet<Bill> Bills => Set<Bill>(); }
                public sealed record Bill(int Id);
                """,
        }.Compile();
        Write(1, Notes);
        Files["db/evolutions/billing.1.sql"] = "-- !Ups\nCREATE TABLE ledger (n int);";
        Files["db/evolutions/Archive/1.sql"] = "-- !Ups\nCREATE TABLE shelf (n int);";
        Files["db/evolutions/lost.1.sql"] = Notes;
        string[] settings = ["--db.billing.url=sqlite:billing.db", "--db.archive=mem", "--db.user=mem"];
        var draft = await billing.Command(
            Files.Root,
            LudoMode.Dev,
            ["evolutions", "new", "--database", "billing", .. settings]
        );
        Assert.Contains("Wrote db/evolutions/billing.2.sqlite.sql", draft.Output);
        await billing.Command(Files.Root, LudoMode.Dev, ["evolutions", "apply", "--database=billing", .. settings]);
        await using var app = await Start(billing, LudoMode.Test, _ => { }, settings);

        const string Own =
            "SELECT group_concat(name) FROM sqlite_master WHERE name NOT LIKE 'ludo%' AND name NOT LIKE 'sqlite%'";
        Assert.Equal(
            ("note", "ledger,Bills", "shelf"),
            (await Ask(app, Own), await Ask(app, Own, "billing"), await Ask(app, Own, "archive"))
        );
        Assert.StartsWith("db/evolutions/lost.1.sql(1,1): warning LUDO6014", app.Log.Problems.Single());
        Assert.EndsWith(
            "Did you mean 'billing'?",
            (await Assert.ThrowsAsync<LudoException>(() => Ask(app, Own, "biling"))).Message
        );
        Assert.Contains(
            "'billing', which BillingDb needs",
            (await Assert.ThrowsAsync<LudoException>(() => Start(billing, LudoMode.Test, _ => { }))).Message
        );
    }

    [Fact]
    public async Task A_context_that_takes_no_options_is_told_how()
    {
        var files = new AppFiles
        {
            ["conf/routes"] = "",
            ["app/Db.cs"] = "public sealed class Db : Microsoft.EntityFrameworkCore.DbContext;",
        };

        Assert.Contains(
            "LUDO6003: Db has no public constructor",
            (await Assert.ThrowsAsync<LudoException>(() => files.Start())).Message
        );
    }

    [Theory]
    [InlineData("db=fs\n%dev.db.url=sqlite:a.db", "a.db")]
    [InlineData("%dev.db=mem\ndb.url=sqlite:a.db", "in memory")]
    [InlineData("db.default { url = \"jdbc:sqlite:b.db\" }", "b.db")]
    [InlineData("db.url=Data Source=c.db;Default Timeout=5", "c.db")]
    public async Task The_later_of_db_and_its_url_wins(string conf, string location)
    {
        Files["conf/application.conf"] = conf;

        Assert.Contains(
            $"database 'default' ({location})",
            (await Library.Command(Files.Root, LudoMode.Dev, "evolutions")).Output
        );
    }

    private static async Task<string> Ask(RunningApp app, string sql, string database = "default")
    {
        await using var connection = await app.Host.Services.GetRequiredService<IDatabases>().Open(database);
        return $"{connection.Scalar(sql)}";
    }
}

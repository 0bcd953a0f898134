namespace Ludo.Data.Tests;

/// <summary>The Library with two modules. Their scripts are where the build puts them in a published program.</summary>
public abstract class ModuleEvolutionTests(IDatabaseServer? server) : Site(server)
{
    private const string Pins = "-- !Ups\nCREATE TABLE pin (id int PRIMARY KEY);\n-- !Downs\nDROP TABLE pin;";
    private const string Pages = "-- !Ups\nCREATE TABLE page (id int);\n-- !Downs\nDROP TABLE page;";
    private const string EditedPins = "-- !Ups\nCREATE TABLE tack (id int);";
    private const string AutoApply = "--evolutions.autoApply=true";

    private static readonly Lazy<CompiledApp> Compiled = new(() =>
    {
        var files = LibraryFiles();
        files.References.Add(
            new AppFiles
            {
                Name = "Acme.Board",
                IsLibrary = true,
                ModuleName = "board",
            }.Compile()
        );
        files.References.Add(
            new AppFiles
            {
                Name = "Acme.Wiki",
                IsLibrary = true,
                ModuleName = "wiki",
            }.Compile()
        );
        return files.Compile();
    });

    protected override CompiledApp App => Compiled.Value;

    [Fact]
    public async Task Modules_run_before_the_application_on_an_empty_database_and_each_has_its_own_history()
    {
        WriteModule("board", "1.sql", Pins);
        WriteModule("board", "2.sql", "-- !Ups\nINSERT INTO pin VALUES (7);");
        WriteModule("wiki", "1.sql", Pages);
        Write(1, "-- !Ups\nCREATE TABLE note AS SELECT id FROM pin;");

        await Boot(LudoMode.Test);

        Assert.Equal("7", Query("SELECT id FROM note"));
        Assert.Equal("1 applied", Revisions());
        Assert.Equal("board 1 applied,board 2 applied,wiki 1 applied", ModuleRevisions());
        Assert.DoesNotContain("Applied", await Boot(LudoMode.Prod));
    }

    [Fact]
    public async Task A_modules_file_for_the_dialect_is_chosen_and_one_for_an_absent_dialect_is_ignored()
    {
        WriteModule("board", "1.sqlite.sql", "-- !Ups\nCREATE TABLE on_sqlite (id int);");
        WriteModule("board", "1.postgres.sql", "-- !Ups\nCREATE TABLE on_postgres (id int);");
        WriteModule("board", "1.mysql.sql", "-- !Ups\nCREATE TABLE on_mysql (id int);");
        WriteModule("board", "1.acme.sql", "-- !Ups\nCREATE TABLE on_acme (id int);");

        await Succeeds("apply");

        Assert.Equal($"on_{DialectName}", Tables());
    }

    [Fact]
    public async Task A_module_that_is_added_later_is_pending_and_leaves_the_applications_history_as_it_was()
    {
        const string Rows = "SELECT id || ' ' || format || hash || applied_at || state FROM ludo_evolutions";
        Write(1, Notes);
        await Succeeds("apply");
        var before = Query(Rows);
        WriteModule("board", "1.sql", Pins);

        Assert.Matches(
            "LUDO6021: The module 'board' in the database .* is at revision 0",
            await Refusal(LudoMode.Prod)
        );
        var shown = await Evolutions();
        Assert.Equal(1, shown.Status);
        Assert.Contains("Ups of 1, from modules/board/db/evolutions/1.sql", shown.Output);

        await Succeeds("apply");
        Assert.Equal(("note,pin", before), (Tables(), Query(Rows)));
    }

    [Fact]
    public async Task An_edit_of_a_modules_script_needs_its_Downs_and_undoes_nothing_of_the_others()
    {
        await ApplyOneScriptEach();
        WriteModule("board", "1.sql", EditedPins);

        Assert.Contains("LUDO6022: modules/board/db/evolutions/1.sql is not the script", await Fails("apply"));
        await Succeeds("apply", "--downs");

        Assert.Equal("note,page,tack", Tables());
        Assert.Equal("board 1 applied,wiki 1 applied", ModuleRevisions());
    }

    [Fact]
    public async Task A_module_that_is_removed_keeps_its_tables_and_carries_on_when_it_is_back()
    {
        await ApplyOneScriptEach();
        WriteModule("board", "2.sql", "-- !Ups\nINSERT INTO pin VALUES (7);");

        // The Library alone refers to neither module, although their files are still there.
        await (
            await Start(Library, LudoMode.Prod, _ => { }, AutoApply, "--evolutions.autoApplyDowns=true")
        ).DisposeAsync();
        Assert.Equal(("note,page,pin", "board 1 applied,wiki 1 applied"), (Tables(), ModuleRevisions()));

        await Boot(LudoMode.Prod, AutoApply);
        Assert.Equal("7", Query("SELECT id FROM pin"));
    }

    [Fact]
    public async Task A_start_that_the_applications_scripts_block_upgrades_no_module()
    {
        await ApplyOneScriptEach();
        WriteModule("board", "2.sql", EditedPins);
        Write(1, "-- !Ups\nCREATE TABLE memo (body text);");

        Assert.Contains("LUDO6022", await Refusal(LudoMode.Prod, AutoApply));
        Assert.Equal("note,page,pin", Tables());
    }

    [Fact]
    public async Task A_modules_unfinished_script_blocks_the_application_until_it_is_resolved()
    {
        WriteModule("board", "1.sql", "-- !NoTransaction\n-- !Ups\nCREATE TABLE pin (id int);\nSELECT * FROM absent;");
        Write(1, Notes);

        Assert.StartsWith("modules/board/db/evolutions/1.sql(4,15): error LUDO6020", await Fails("apply"));
        Assert.Matches("LUDO6023: The module 'board' .* failed. Line 4", await Refusal(LudoMode.Prod, AutoApply));
        Assert.Equal("pin", Tables());

        await Succeeds("resolve");
        await Succeeds("apply");
        Assert.Equal("note,pin", Tables());
    }

    [Theory]
    [InlineData("--module board")]
    [InlineData("--module=board")]
    public async Task Mark_applied_marks_a_module_only_when_it_is_named(string option)
    {
        WriteModule("board", "1.sql", Pins);
        WriteModule("wiki", "1.sql", Pages);
        Write(1, Notes);

        await Succeeds("mark-applied");
        Assert.Contains("Use --module and one of: board, wiki", await Fails("mark-applied", "--module", "bord"));
        await Succeeds(["mark-applied", .. option.Split(' ')]);

        Assert.Equal(("", "1 applied", "board 1 applied"), (Tables(), Revisions(), ModuleRevisions()));
    }

    [Fact]
    public async Task The_dev_page_offers_a_modules_scripts_and_then_the_applications()
    {
        await ApplyOneScriptEach();
        WriteModule("board", "2.sql", "-- !Ups\nINSERT INTO pin VALUES (7);");
        Write(2, "-- !Ups\nINSERT INTO note SELECT id FROM pin;");
        await using var app = await Start(LudoMode.Dev);

        Assert.Contains("from modules/board/db/evolutions/2.sql", (await app.Get("/")).Body);
        await Press(app, "Apply");
        await Press(app, "Apply");

        Assert.Equal((404, "7"), ((await app.Get("/absent")).Status, Query("SELECT body FROM note")));
    }

    [Fact]
    public async Task A_draft_leaves_out_the_tables_that_a_module_creates_and_is_the_applications_first_script()
    {
        const string Script = "-- !Ups\nCREATE TABLE \"Audit\" (\"Id\" int, \"Text\" text, \"At\" text);";
        WriteModule("board", "1.sql", IsMySql ? Script.Replace('"', '`') : Script);

        await Succeeds("new");

        Assert.Contains("Authors", Files[$"db/evolutions/1.{DialectName}.sql"]);
        Assert.DoesNotContain("Audit", Files[$"db/evolutions/1.{DialectName}.sql"]);
    }

    [Fact]
    public async Task Rollback_undoes_a_modules_script_only_when_the_module_is_named()
    {
        WriteModule("board", "1.sql", Pins);
        Write(1, Notes);
        await Succeeds("apply");

        await Succeeds("rollback", "--to", "0", "--downs");
        Assert.Equal("pin", Tables());
        await Succeeds("rollback", "--module", "board", "--downs");
        Assert.Equal("", Tables());
    }

    // This table is what format 1 looks like, and every later version must read it.
    [Fact]
    public async Task A_modules_history_of_format_1_is_read_with_its_downs()
    {
        Query(
            $"""
            CREATE TABLE ludo_module_evolutions (
                id integer NOT NULL, format integer NOT NULL, hash text NOT NULL, applied_at text NOT NULL,
                apply_script text NOT NULL, revert_script text NOT NULL, state text NOT NULL, last_problem text,
                module {(IsMySql ? "varchar(255)" : "text")} NOT NULL, PRIMARY KEY (module, id));
            INSERT INTO ludo_module_evolutions VALUES
                (1, 1, 'a', '2026-12-24T12:00:00Z', 'CREATE TABLE page (id int);', '', 'applied', NULL, 'wiki'),
                (2, 1, 'b', '2026-12-24T12:00:01Z', 'CREATE TABLE lid (id int);', 'DROP TABLE lid;', 'applied', NULL,
                    'wiki');
            CREATE TABLE page (id int);
            CREATE TABLE lid (id int)
            """
        );
        WriteModule("wiki", "1.sql", Pages);

        await Succeeds("apply", "--downs");

        Assert.Equal(("page", "wiki 1 applied"), (Tables(), ModuleRevisions()));
    }

    private void WriteModule(string module, string name, string script) =>
        Files[$"modules/{module}/db/evolutions/{name}"] = script;

    private string ModuleRevisions() =>
        Query("SELECT module || ' ' || id || ' ' || state FROM ludo_module_evolutions ORDER BY 1");

    private async Task ApplyOneScriptEach()
    {
        WriteModule("board", "1.sql", Pins);
        WriteModule("wiki", "1.sql", Pages);
        Write(1, Notes);
        await Succeeds("apply");
    }

    public sealed class OnSqlite() : ModuleEvolutionTests(null)
    {
        [Fact]
        public async Task Check_tries_the_applications_scripts_on_top_of_the_modules()
        {
            WriteModule("board", "1.sql", Pins);
            Write(1, "-- !Ups\nALTER TABLE pin ADD size int;\n-- !Downs\nALTER TABLE pin DROP size;");

            var result = await Evolutions("check");

            Assert.Equal(0, result.Status);
            Assert.DoesNotContain("LUDO6020", result.Errors);
        }

        [Fact]
        public async Task Check_reports_an_error_in_a_modules_script()
        {
            WriteModule("board", "1.sql", "-- !Ups\nCREATE TABEL pin (id int);");

            Assert.StartsWith("modules/board/db/evolutions/1.sql(2,8): error LUDO6020", await Fails("check"));
        }

        [Fact]
        public async Task A_memory_database_that_starts_over_gets_the_modules_tables_again()
        {
            string[] settings = ["--db=mem", $"--ludo.dev.scratch={Files.PathOf("scratch")}"];
            WriteModule("board", "1.sql", Pins);
            Write(1, "-- !Ups\nCREATE TABLE note (body text);");
            await Boot(LudoMode.Dev, settings);
            Write(1, "-- !Ups\nCREATE TABLE note AS SELECT id FROM pin;");

            Assert.Contains("was emptied and rebuilt", await Boot(LudoMode.Dev, settings));
        }
    }

    public sealed class OnMySql(MariaDbServer server) : ModuleEvolutionTests(server);

    public sealed class OnPostgres(PostgresServer server) : ModuleEvolutionTests(server);
}

using System.Text;
using Microsoft.Extensions.DependencyInjection;

namespace Ludo.Data.Tests;

public abstract class EvolutionTests(IDatabaseServer? server) : Site(server)
{
    private const string Boxes = "-- !Ups\nCREATE TABLE box (size int);\n-- !Downs\nDROP TABLE box;";

    [Fact]
    public async Task Scripts_run_once_in_numeric_order()
    {
        Write(1, Notes);
        for (var number = 2; number <= 11; number++)
            Write(number, $"-- !Ups\nINSERT INTO note VALUES ('{number}')");
        await Boot(LudoMode.Test);

        Assert.Equal("2,3,4,5,6,7,8,9,10,11", Query("SELECT body FROM note"));
        Assert.DoesNotContain("Applied", await Boot(LudoMode.Prod));
    }

    [Fact]
    public async Task A_dialects_own_file_replaces_the_general_one()
    {
        Write(1, Notes);
        Write(2, "-- !Ups\nINSERT INTO note VALUES ('general')");
        Files["db/evolutions/2.postgres.sql"] = "-- !Ups\nINSERT INTO note VALUES ('postgres')";
        Files["db/evolutions/2.SQLite.SQL"] = "-- !Ups\nINSERT INTO note VALUES ('sqlite')";
        Files["db/evolutions/2.mysql.sql"] = "-- !Ups\nINSERT INTO note VALUES ('mysql')";
        await Boot(LudoMode.Test);

        Assert.Equal(DialectName, Query("SELECT body FROM note"));
    }

    [Fact]
    public async Task Files_that_an_editor_left_are_ignored()
    {
        Write(1, Notes);
        Files["db/evolutions/1.sql.orig"] = "left by a merge";
        Files["db/evolutions/.#1.sql"] = "left by an editor";
        await Boot(LudoMode.Test);

        Assert.Equal("1 applied", Revisions());
    }

    [Fact]
    public async Task Semicolons_in_strings_and_in_bodies_stay_where_they_are()
    {
        Files["conf/evolutions/default/01.sql"] =
            Notes + "-- !Ups\nINSERT INTO note(body) VALUES ('wash; rinse; it''s done');";
        Files["conf/evolutions/default/2.postgres.sql"] = """
            # --- !Ups
            CREATE FUNCTION two() RETURNS int AS $f$ BEGIN PERFORM 1; RETURN 2; END; $f$ LANGUAGE plpgsql;
            CREATE FUNCTION three() RETURNS int AS $$ BEGIN PERFORM 1;; RETURN 3;; END;; $$ LANGUAGE plpgsql;
            CREATE FUNCTION pick(n int) RETURNS int BEGIN ATOMIC SELECT 1; SELECT CASE WHEN $1 > 0 THEN two() * three() END; END;
            CREATE VIEW answer AS SELECT pick(1) AS n;
            SELECT pg_catalog.set_config('search_path', '', false);
            """;
        Files["conf/evolutions/default/2.sqlite.sql"] = """
            # --- !Ups
            CREATE TABLE box (size int, big int); CREATE TABLE draft (n int); INSERT INTO draft VALUES (1);
            CREATE TRIGGER mark AFTER INSERT ON box BEGIN UPDATE box SET big = CASE WHEN size > 9 THEN 1 ELSE 0 END; DELETE FROM draft; END;
            INSERT INTO box (size) VALUES (10);
            CREATE VIEW answer AS SELECT big * 6 + (SELECT count(*) FROM draft) AS n FROM box;
            """;
        Files["conf/evolutions/default/2.mysql.sql"] = """
            # --- !Ups
            /*!40014 SET FOREIGN_KEY_CHECKS=0 */;
            CREATE TABLE `bo;x` (size int, big int,
            delimiter text); # it's a box
            DELIMITER $$
            CREATE FUNCTION three() RETURNS int DETERMINISTIC outer_block: BEGIN
                IF 'it\'s; $$' <> '' THEN BEGIN RETURN 3; END; END IF;
            END$$
            DELIMITER ;;
            /*!50003 CREATE*/ /*!50003 TRIGGER mark BEFORE INSERT ON `bo;x` FOR EACH ROW BEGIN SET NEW.big = 2; END */;;
            delimiter ;
            SET @size = 10; SET autocommit = 0;
            LOCK TABLES `bo;x` WRITE; INSERT INTO `bo;x` (size) VALUES (@size); UNLOCK TABLES;
            CREATE VIEW answer AS SELECT big * three() AS n FROM `bo;x`;
            USE mysql;
            """;
        Files["conf/evolutions/default/3.sql"] = "-- !Ups\nBEGIN;\nINSERT INTO note SELECT n FROM answer;;\nCOMMIT;";
        await Boot(LudoMode.Test);

        Assert.Equal("wash; rinse; it's done,6", Query("SELECT body FROM note"));
    }

    [Fact]
    public async Task Line_ends_encodings_comments_and_layout_are_no_change()
    {
        const string Script =
            "# --- !Ups\nCREATE TABLE note (body text);\nINSERT INTO note VALUES ('café\nnoir');\n# --- !Downs\nDROP TABLE note;\n";
        var windows = Script.Replace("\n", "\r\n");
        File.WriteAllText(Files.PathOf("1.sql"), windows, Encoding.UTF8);
        Directory.CreateDirectory(Files.PathOf("db/evolutions"));
        File.Move(Files.PathOf("1.sql"), Files.PathOf("db/evolutions/1.sql"));
        await Succeeds("apply");

        var commented = Script.Replace("(body", "( -- why\n  body");
        foreach (
            var (text, encoding) in new[]
            {
                (Script, new UTF8Encoding(false)),
                (windows, Encoding.Unicode),
                (commented, Encoding.Latin1),
            }
        )
        {
            File.WriteAllText(Files.PathOf("db/evolutions/1.sql"), text, encoding);
            Assert.EndsWith("It is up to date.\n", await Succeeds());
        }

        Assert.Equal("café\nnoir", Query("SELECT body FROM note"));
    }

    [Theory]
    [InlineData("4.sql", Boxes, "db/evolutions/4.sql(1,1): error LUDO6010: Script 3 is missing")]
    [InlineData("02.sql", Boxes, "error LUDO6010: db/evolutions/02.sql and db/evolutions/2.sql both claim")]
    [InlineData(
        "3.postgresql.sql",
        Boxes,
        "error LUDO6011: This is not the name of a script. Did you mean '3.postgres.sql'?"
    )]
    [InlineData("3_boxes.sql", Boxes, "db/evolutions/3_boxes.sql(1,1): error LUDO6011")]
    [InlineData(
        "3.sql",
        "CREATE TABLE crate (n int);",
        "db/evolutions/3.sql(1,1): error LUDO6012: This script has no Ups marker"
    )]
    [InlineData("3.sql", "-- !Ups\nSELECT 'a;", "db/evolutions/3.sql(2,8): error LUDO6013")]
    [InlineData(
        "3.sql",
        "-- !Ups\n-- !NoTransaction\nBEGIN;\nSELECT 1;",
        "3.sql(3,1): error LUDO6020: The transaction that starts here never ends"
    )]
    [InlineData(
        "3.sql",
        "-- !Ups\nCOPY note (body) FROM stdin;\nit's\n\\.",
        "3.sql(2,1): error LUDO6020: Only psql can COPY"
    )]
    [InlineData(
        "3.sql",
        "-- !Ups\nSELECT 1;\n\\restrict key\nSELECT 2;",
        "3.sql(3,1): error LUDO6020: This is a command of the database's shell"
    )]
    public async Task An_error_in_the_files_is_found_before_anything_is_applied(
        string name,
        string script,
        string expected
    )
    {
        Write(1, Notes);
        Write(2, Boxes);
        Files[$"db/evolutions/{name}"] = script;

        Assert.Contains(expected, await Refusal(LudoMode.Test));
        Assert.Equal("", Tables());
    }

    [Fact]
    public async Task A_failing_script_names_its_line_and_leaves_schema_and_data_as_they_were()
    {
        await ApplyNotesWithARow();
        Write(
            2,
            $"-- !Ups\nBEGIN;\n{(IsMySql ? "" : "CREATE TABLE box (size int);")}\nDELETE FROM note;\nCOMMIT;\n\n"
                + "  INSERT INTO absent VALUES (1);"
        );

        Assert.Matches(
            @"^db/evolutions/2.sql\(7,15\): error LUDO6020: .*absent.*\. The script was rolled back",
            await Fails("apply")
        );
        Assert.Equal(("note", "kept", "1 applied"), (Tables(), Query("SELECT body FROM note"), Revisions()));
    }

    [Fact]
    public async Task Prod_waits_for_the_command()
    {
        Write(1, Notes);
        Assert.Matches(
            "LUDO6021: .* is at revision 0, and the scripts are at 1. Run '.* evolutions apply'",
            await Refusal(LudoMode.Prod)
        );
        var shown = await Evolutions();
        Assert.Equal((1, ""), (shown.Status, Tables()));
        Assert.Contains("CREATE TABLE note", shown.Output);

        await Succeeds("apply");
        await Boot(LudoMode.Prod);
    }

    [Fact]
    public async Task A_new_script_for_a_database_with_tables_runs_at_start_only_with_autoApply()
    {
        await ApplyNotesWithARow();
        Write(2, Boxes);

        Assert.Contains("LUDO6021", await Refusal(LudoMode.Test));
        Assert.Contains(
            "Applied db/evolutions/2.sql",
            await Boot(LudoMode.Prod, "--play.evolutions.db.default.autoApply=true")
        );
    }

    [Fact]
    public async Task An_edit_of_an_older_script_runs_the_stored_Downs_only_with_their_own_switch()
    {
        Write(2, Boxes);
        await ApplyNotesWithARow();
        Write(1, "-- !Ups\nCREATE TABLE memo (body text);\n-- !Downs\nDROP TABLE memo;");

        Assert.Contains(
            "LUDO6022: db/evolutions/1.sql is not the script that was applied",
            await Refusal(LudoMode.Prod, "--evolutions.autoApply=true")
        );
        Assert.Contains("needs the Downs of 2, 1", await Fails("apply"));
        Assert.Equal("kept", Query("SELECT body FROM note"));

        var output = await Succeeds("apply", "--downs");
        Assert.Equal(("box,memo", "1 applied,2 applied"), (Tables(), Revisions()));
        Assert.Equal(IsSqlite, output.StartsWith("Backed up", StringComparison.Ordinal));
        if (IsSqlite)
            Assert.Equal("kept", Query("SELECT body FROM note", Directory.GetFiles(Files.Root, "*.bak").Single()));
    }

    [Fact]
    public async Task No_data_is_lost_to_Downs_when_the_Ups_that_replace_them_have_a_typing_error()
    {
        await ApplyNotesWithARow();
        Write(1, "-- !Ups\nCREATE TABEL note (body text);");

        Assert.Contains("1.sql(2,8): error LUDO6020", await Fails("apply", "--downs"));
        Assert.Equal(("kept", "1 applied"), (Query("SELECT body FROM note"), Revisions()));
    }

    [Fact]
    public async Task Corrected_Downs_are_stored_without_undoing_anything()
    {
        Write(2, Boxes.Replace("DROP", "DORP"));
        await ApplyNotesWithARow();
        File.Delete(Files.PathOf("db/evolutions/2.sql"));
        Assert.Contains(
            "At line 1 of the Downs that the database stored for script 2",
            await Fails("apply", "--downs")
        );

        Write(2, Boxes);
        Assert.DoesNotContain("Undid", await Boot(LudoMode.Prod));
        File.Delete(Files.PathOf("db/evolutions/2.sql"));
        await Boot(LudoMode.Prod, "--evolutions.autoApply=true", "--evolutions.autoApplyDowns=true");
        Assert.Equal(("note", "kept"), (Tables(), Query("SELECT body FROM note")));
    }

    [Fact]
    public async Task SkipApplyDownsOnly_starts_an_older_release_without_undoing_anything()
    {
        Write(2, Boxes);
        await ApplyNotesWithARow();
        File.Delete(Files.PathOf("db/evolutions/2.sql"));

        await Boot(LudoMode.Prod, "--evolutions.skipApplyDownsOnly=true");

        Assert.Equal("box,note", Tables());
    }

    [Fact]
    public async Task A_folder_that_was_not_deployed_undoes_nothing()
    {
        await ApplyNotesWithARow();
        Directory.Delete(Files.PathOf("db"), recursive: true);
        await Boot(LudoMode.Prod, "--evolutions.autoApply=true", "--evolutions.autoApplyDowns=true");

        Assert.Equal("kept", Query("SELECT body FROM note"));
    }

    [Fact]
    public async Task A_failure_outside_a_transaction_blocks_everything_until_it_is_resolved()
    {
        Write(1, "-- !NoTransaction\n-- !Ups\nCREATE TABLE note (body text);\nSELECT 1;\nSELECT * FROM absent;");
        Write(2, Boxes);
        Assert.Contains("1.sql(5,15): error LUDO6020", await Fails("apply"));
        Assert.Matches(
            "LUDO6023: .* Ups of revision 1 .* failed. Line 5: .*absent",
            await Refusal(LudoMode.Prod, "--evolutions.autoApply=true")
        );
        Assert.Contains("LUDO6023", await Fails("mark-applied"));

        Query("DROP TABLE note");
        await Succeeds("resolve", "--undone");
        Assert.Equal("", Revisions());
        await Fails("apply");
        await Succeeds("resolve");
        await Succeeds("apply");
        Assert.Equal(("box,note", "1 applied,2 applied"), (Tables(), Revisions()));
    }

    [Fact]
    public async Task A_database_with_tables_and_no_history_is_not_empty_and_can_be_marked()
    {
        Query("CREATE TABLE note (body text)");
        Write(1, Notes);
        Assert.Contains("LUDO6021", await Refusal(LudoMode.Test));

        await Succeeds("mark-applied");
        Assert.DoesNotContain("Applied", await Boot(LudoMode.Prod));
    }

    [Theory]
    [InlineData(
        "CREATE TABLE note (\n    body text DEFAULT ''a;;\n  b''\n);\n",
        ", module_key varchar(255)",
        ", 'shop'"
    )]
    [InlineData("# it''s the first\nCREATE TABLE note (\nbody text DEFAULT ''a;;\n\nb''\n);", "", "")]
    public async Task A_database_that_Play_evolved_is_taken_over_without_running_anything_again(
        string stored,
        string moduleColumn,
        string module
    )
    {
        Query(
            $"""
            CREATE TABLE note (body text);
            INSERT INTO note VALUES ('kept');
            CREATE TABLE play_evolutions (id int, hash varchar(255), applied_at timestamp, apply_script text, revert_script text,
                state varchar(255), last_problem text{moduleColumn});
            {(
                module == ""
                    ? ""
                    : "INSERT INTO play_evolutions VALUES (1, 'h', '2020-01-01', 'CREATE TABLE other (n int);', '', 'applied', '', 'crud');"
            )}
            INSERT INTO play_evolutions VALUES (1, 'h', '2020-01-01', '{stored}', 'DROP TABLE note;', 'applied', ''{module});
            """
        );
        Write(
            1,
            "# --- !Ups\n# it's the first\nCREATE TABLE note (\n    body text DEFAULT 'a;;\n\n  b'\n);\n\n# --- !Downs\nDROP TABLE note;"
        );
        Assert.Contains("Took over 1 revisions", await Boot(LudoMode.Prod));

        Write(2, Boxes);
        await Succeeds("apply");
        Assert.Equal(("kept", "1 applied,2 applied"), (Query("SELECT body FROM note"), Revisions()));
    }

    // This table is what format 1 looks like, and every later version must read it.
    [Fact]
    public async Task A_history_of_format_1_is_still_read_with_its_downs()
    {
        Query(
            """
            CREATE TABLE ludo_evolutions (
                id integer PRIMARY KEY, format integer NOT NULL, hash text NOT NULL, applied_at text NOT NULL,
                apply_script text NOT NULL, revert_script text NOT NULL, state text NOT NULL, last_problem text);
            INSERT INTO ludo_evolutions VALUES
                (1, 1, 'a', '2026-01-31T12:00:00Z', 'CREATE TABLE box (size int);', 'DROP TABLE box;', 'applied', NULL),
                (2, 1, 'b', '2026-01-31T12:00:01Z', 'CREATE TABLE lid (size int);', 'DROP TABLE lid;', 'applied', NULL);
            CREATE TABLE box (size int);
            CREATE TABLE lid (size int);
            INSERT INTO box VALUES (7)
            """
        );
        Write(1, Boxes);
        await Succeeds("apply", "--downs");

        Assert.Equal(("box", "7", "1 applied"), (Tables(), Query("SELECT size FROM box"), Revisions()));
    }

    [Fact]
    public async Task A_history_from_a_newer_Ludo_is_left_alone()
    {
        await ApplyNotesWithARow();
        Query("UPDATE ludo_evolutions SET format = 2");

        Assert.Contains("LUDO6025", await Refusal(LudoMode.Prod));
    }

    [Fact]
    public async Task Dev_answers_with_the_script_and_applies_just_what_it_showed()
    {
        await ApplyNotesWithARow();
        Write(2, "-- !Ups\nINSERT INTO note VALUES ('<b>');");
        await using var app = await Start(LudoMode.Dev);
        async Task<string> Button() =>
            System.Net.WebUtility.HtmlDecode((await app.Get("/absent?a=1")).Body.Split("action=\"")[1].Split('"')[0]);

        var page = await app.Get("/absent?a=1");
        Assert.Equal(503, page.Status);
        Assert.Contains("VALUES (&#39;&lt;b&gt;&#39;)", page.Body);
        Assert.DoesNotContain("INSERT", (await app.Get("/", "Host: shop.example")).Body);

        var stale = await Button();
        Assert.Equal(403, (await app.Send("POST", stale, "Origin: http://shop.example")).Status);
        Assert.Equal(503, (await app.Get(stale)).Status);
        Write(2, "-- !Ups\nINSERT INTO absent VALUES ('new');");
        Assert.Equal(409, (await app.Send("POST", stale)).Status);
        Assert.Contains("db/evolutions/2.sql(2,13): error LUDO6020", (await app.Send("POST", await Button())).Body);
        Assert.Equal("kept", Query("SELECT body FROM note"));

        Write(2, "-- !Ups\nINSERT INTO note VALUES ('new');");
        Assert.Equal("/absent?a=1", (await app.Send("POST", await Button()))["Location"]);
        Assert.Equal((404, "kept,new"), ((await app.Get("/absent")).Status, Query("SELECT body FROM note")));
    }

    [Fact]
    public async Task The_database_page_shows_rows_and_runs_no_SQL_from_a_link()
    {
        await ApplyNotesWithARow();
        await using var app = await Start(LudoMode.Dev);

        Assert.Contains("<td>kept</td>", (await app.Get("/@db?table=note&sql=DELETE+FROM+note")).Body);
    }

    [Fact]
    public async Task The_database_page_runs_SQL_and_escapes_it_and_its_results()
    {
        await ApplyNotesWithARow();
        await using var app = await Start(LudoMode.Dev);

        var reply = await RunSql(app, "INSERT INTO note VALUES ('</textarea>'); SELECT 6 * 7, NULL");

        Assert.Matches("1 row changed.*<td>42</td>(?s).*<td>&lt;/textarea&gt;</td>", reply.Body);
        Assert.Equal(2, reply.Body.Split("</textarea>").Length);
        Assert.Equal("2", Query("SELECT count(*) FROM note"));
    }

    [Fact]
    public async Task The_database_page_rolls_back_a_transaction_that_fails()
    {
        await ApplyNotesWithARow();
        await using var app = await Start(LudoMode.Dev);

        Assert.Matches("Line 2: .*absent", (await RunSql(app, "BEGIN; DELETE FROM note;\nSELECT * FROM absent")).Body);
        Assert.Equal("kept", Query("SELECT body FROM note"));
    }

    [Theory]
    [InlineData("Origin: http://shop.example")]
    [InlineData("Sec-Fetch-Site: cross-site")]
    [InlineData("Host: shop.example")]
    public async Task The_database_page_is_forbidden_to_other_sites(string header)
    {
        await ApplyNotesWithARow();
        await using var app = await Start(LudoMode.Dev);

        var reply = await app.Send("POST", "/@db", new FormUrlEncodedContent([new("sql", "DELETE FROM note")]), header);

        Assert.Equal((403, "kept"), (reply.Status, Query("SELECT body FROM note")));
    }

    [Fact]
    public async Task The_database_page_does_not_exist_in_prod()
    {
        await ApplyNotesWithARow();
        await using var app = await Start(LudoMode.Prod);

        Assert.Equal(404, (await RunSql(app, "DELETE FROM note")).Status);
        Assert.Equal("kept", Query("SELECT body FROM note"));
    }

    [Fact]
    public async Task A_draft_makes_what_the_model_has_in_each_dialect_and_its_Downs_undo_it()
    {
        Assert.StartsWith($"Wrote db/evolutions/1.{DialectName}.sql", await Succeeds("new"));
        Assert.Contains("GENERATED BY DEFAULT AS IDENTITY", Files["db/evolutions/1.postgres.sql"]);
        Assert.Contains("AUTOINCREMENT", Files["db/evolutions/1.sqlite.sql"]);
        Assert.Contains("No script was written", await Succeeds("new"));
        await Succeeds("apply");
        Assert.Equal("Audit,Authors,BookTag,Books,Tag", Tables());

        foreach (var file in Directory.GetFiles(Files.PathOf("db/evolutions")))
            File.WriteAllText(file, "-- !Ups");
        await Succeeds("apply", "--downs");
        Assert.Equal("", Tables());
    }

    [Fact]
    public async Task A_draft_adds_columns_to_a_table_with_rows_and_drops_none()
    {
        Write(
            1,
            """
            -- !Ups
            CREATE TABLE "Authors" ("Id" bigint PRIMARY KEY, "Nickname" text);
            CREATE TABLE "Audit" ("Id" int PRIMARY KEY);
            INSERT INTO "Authors" VALUES (1, 'kept');
            INSERT INTO "Audit" VALUES (1);
            """.Replace('"', IsMySql ? '`' : '"')
        );
        Assert.Contains("The model has no column Authors.Nickname", await Succeeds("new"));
        await Succeeds("apply");
        Assert.Contains("No script was written", await Succeeds("new"));
        Assert.ThrowsAny<System.Data.Common.DbException>(() => Query("""UPDATE "Authors" SET "MentorId" = 9"""));

        foreach (var file in Directory.GetFiles(Files.PathOf("db/evolutions"), "2.*"))
            File.Delete(file);
        await Succeeds("apply", "--downs");
        Assert.Equal(("Audit,Authors", "kept"), (Tables(), Query("""SELECT "Nickname" FROM "Authors" """)));
    }

    private async Task ApplyNotesWithARow()
    {
        Write(1, Notes);
        await Succeeds("apply");
        Query("INSERT INTO note VALUES ('kept')");
    }

    public sealed class OnSqlite() : EvolutionTests(null);

    public sealed class OnMySql(MariaDbServer server) : EvolutionTests(server)
    {
        [Fact]
        public async Task A_script_that_fails_midway_says_which_statements_were_applied()
        {
            Write(
                1,
                "-- !Ups\nCREATE TABLE a (n int);\nCREATE TABLE b (n int);\nCREATE TABLE a (n int);\nCREATE TABLE c (n int);"
            );
            const string Progress =
                "The statements at lines 2 and 3 were applied, and none after the one at line 4 was tried.";

            Assert.Contains(Progress, await Fails("apply"));
            Assert.Contains(Progress, await Refusal(LudoMode.Prod));
            Assert.Equal(("a,b", "1 applying_up"), (Tables(), Revisions()));
        }

        [Fact]
        public async Task A_script_whose_first_statement_fails_needs_only_to_be_corrected()
        {
            Write(1, Notes.Replace("text", "txet"));
            Assert.Contains("The script changed nothing.", await Fails("apply"));

            Write(1, Notes);
            await Succeeds("apply");
            Assert.Equal(("note", "1 applied"), (Tables(), Revisions()));
        }

        [Fact]
        public async Task A_script_in_any_language_is_stored_whole_on_a_server_that_defaults_to_Latin_1()
        {
            Write(1, "-- !Ups\nCREATE TABLE note (body text) CHARSET utf8mb4;\nINSERT INTO note VALUES ('Москва 😀');");
            await Succeeds("apply");

            Assert.EndsWith("It is up to date.\n", await Succeeds());
            Assert.Equal("Москва 😀", Query("SELECT body FROM note"));
        }
    }

    public sealed class OnPostgres(PostgresServer server) : EvolutionTests(server)
    {
        [Fact]
        public async Task A_statement_that_cannot_run_in_a_transaction_is_found_before_anything_is_applied()
        {
            Write(1, Boxes);
            Write(2, "-- !Ups\nSELECT 1;\nCREATE INDEX CONCURRENTLY i ON box (size);");

            Assert.Contains(
                "2.sql(3,1): error LUDO6020: This statement cannot run inside",
                await Refusal(LudoMode.Test)
            );
            Assert.Equal("", Tables());
        }

        [Fact]
        public async Task After_a_reload_the_types_that_a_new_script_brings_can_be_read()
        {
            async Task<object?> Ask(string sql)
            {
                await using var app = await Start(LudoMode.Dev, "--evolutions.autoApply=true");
                await using var connection = await app.Host.Services.GetRequiredService<IDatabases>().Open();
                return connection.Scalar(sql);
            }

            Write(1, Notes);
            await Ask("SELECT 1");
            Write(2, "-- !Ups\nCREATE EXTENSION citext;");

            Assert.Equal("Ada", await Ask("SELECT 'Ada'::citext"));
        }
    }
}

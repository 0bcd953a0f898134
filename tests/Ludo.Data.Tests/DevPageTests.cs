namespace Ludo.Data.Tests;

public abstract class DevPageTests(IDatabaseServer? server) : Site(server)
{
    private const string WithTypo =
        "-- !NoTransaction\n-- !Ups\nCREATE TABLE box (size int);\nINSERT INTO box\n  VALUS (7);\n-- !Downs\nDROP TABLE box;";

    [Fact]
    public async Task A_failed_script_is_shown_at_its_line()
    {
        await using var app = await StartWithPending(
            WithTypo.Replace("VALUS (7)", "VALUES (7 8)", StringComparison.Ordinal)
        );

        var failure = await Press(app, "Apply");

        Assert.Contains("db/evolutions/2.sql(5,13): error LUDO6020", failure.Body);
        Assert.Matches("<strong class=\"marked\">.*VALUES \\(7 8\\);</strong>", failure.Body);
    }

    [Fact]
    public async Task A_script_that_was_corrected_and_finished_by_hand_is_resolved_as_it_now_stands()
    {
        await using var app = await StartWithPending(WithTypo);
        await Press(app, "Apply");
        Write(2, WithTypo.Replace("VALUS", "VALUES", StringComparison.Ordinal));
        Query("INSERT INTO box VALUES (8)");

        await Press(app, "Mark it resolved");

        Assert.Equal(
            (404, "8", "1 applied,2 applied"),
            ((await app.Get("/absent")).Status, Query("SELECT size FROM box"), Revisions())
        );
    }

    [Fact]
    public async Task A_script_that_is_corrected_after_it_was_resolved_can_be_kept_without_its_Downs()
    {
        await using var app = await StartWithPending(WithTypo);
        await Press(app, "Apply");
        Query("INSERT INTO box VALUES (8)");
        Write(3, "-- !Ups\nINSERT INTO box VALUES (9);");
        await Press(app, "Mark it resolved");
        Write(2, WithTypo.Replace("VALUS", "VALUES", StringComparison.Ordinal));

        await Press(app, "Keep the data");
        await Press(app, "Apply<");

        Assert.Equal("8,9", Query("SELECT size FROM box ORDER BY 1"));
    }

    [Fact]
    public async Task Each_statement_has_its_own_count_and_views_are_listed()
    {
        Write(1, Notes);
        await using var app = await Start(LudoMode.Dev);

        var reply = await RunSql(
            app,
            "insert into note values ('a'); create table e(x int); create view v as select 42 as n; delete from e"
        );

        Assert.Contains("<p>1 row changed.</p><p>Done.</p><p>Done.</p><p>0 rows changed.</p>", reply.Body);
        Assert.Matches("aria-label=\"Views\"><a href=\"[^\"]*table=v\">v</a>", reply.Body);
        Assert.Contains("<td>42</td>", (await app.Get("/@db?table=v")).Body);
    }

    [Theory]
    [InlineData("CREATE TABLE a (\n  é text PRIMARY KEY\n  size text\n)", "Line 2: .*A comma may be missing")]
    [InlineData("CREATE TABLE a (\n  b text,\n)", "Line 2: .*Remove the comma")]
    [InlineData("CREATE TABLE a (b text)\nCREATE TABLE c (d text)", "Line 1: .*A ; may be missing")]
    [InlineData("SELECT '😀😀😀😀😀😀😀😀', -- 😀\n  1,\n  absent\nFROM note", "Line 3: .*absent")]
    [InlineData("SELECT 1\nFROM absent", "Line 2: .*absent")]
    public async Task An_error_names_the_line_inside_its_statement(string sql, string expected)
    {
        Write(1, Notes);
        await using var app = await Start(LudoMode.Dev);

        Assert.Matches(expected, (await RunSql(app, sql)).Body);
    }

    private async Task<RunningApp> StartWithPending(string script)
    {
        Write(1, Notes);
        await Boot(LudoMode.Test);
        Write(2, script);
        return await Start(LudoMode.Dev);
    }

    public sealed class OnSqlite() : DevPageTests(null)
    {
        [Theory]
        [InlineData(Notes, 0, "")]
        [InlineData(
            "-- !Ups\nCREATE TABLE note (body text);\nINSRT INTO note VALUES (1);",
            1,
            "db/evolutions/1.sql(3,1): error LUDO6020"
        )]
        [InlineData(
            "-- !Ups\nALTER TABLE from_elsewhere ADD size int;",
            0,
            "db/evolutions/1.sql(2,13): warning LUDO6020"
        )]
        [InlineData(
            "-- !Ups\nCREATE TABLE note (body text);\n-- !Downs\nDROP TABLE nte;",
            0,
            "db/evolutions/1.sql(4,12): warning LUDO6020"
        )]
        public async Task Check_tries_the_scripts_and_leaves_the_database_alone(
            string script,
            int status,
            string report
        )
        {
            Write(1, script);

            var result = await Evolutions("check");

            var failure = result
                .Errors.Split('\n')
                .SingleOrDefault(line => line.Contains("LUDO6020", StringComparison.Ordinal), "");
            Assert.Equal((status, report), (result.Status, failure.Split(": On an empty")[0]));
            Assert.False(File.Exists(Files.PathOf("data.db")));
        }

        [Fact]
        public async Task Check_runs_no_script_that_reaches_another_file()
        {
            Write(1, $"-- !Ups\nVACUUM INTO '{Files.PathOf("copy.db")}';");

            await Succeeds("check");

            Assert.False(File.Exists(Files.PathOf("copy.db")));
        }
    }

    public sealed class OnMySql(MariaDbServer server) : DevPageTests(server);

    public sealed class OnPostgres(PostgresServer server) : DevPageTests(server);
}

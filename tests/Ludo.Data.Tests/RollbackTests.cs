namespace Ludo.Data.Tests;

public abstract class RollbackTests(IDatabaseServer? server) : Site(server)
{
    [Fact]
    public async Task It_undoes_the_latest_script()
    {
        await ApplyThree();

        await Succeeds("rollback", "--downs");

        Assert.Equal(("t1,t2", "1 applied,2 applied"), (Tables(), Revisions()));
    }

    [Theory]
    [InlineData("--to 1", "t1")]
    [InlineData("--to=0", "")]
    public async Task It_goes_back_to_a_revision(string flag, string tables)
    {
        await ApplyThree();

        await Succeeds(["rollback", "--downs", .. flag.Split(' ')]);

        Assert.Equal(tables, Tables());
    }

    private static string Script(int number) =>
        $"-- !Ups\nCREATE TABLE t{number} (n int);\n-- !Downs\nDROP TABLE t{number};";

    private async Task ApplyThree()
    {
        for (var number = 1; number <= 3; number++)
            Write(number, Script(number));
        await Succeeds("apply");
    }

    public sealed class OnSqlite() : RollbackTests(null)
    {
        [Fact]
        public async Task Without_approval_it_only_shows_the_Downs()
        {
            await ApplyThree();

            var result = await Evolutions("rollback", "--to", "1", "--evolutions.autoApplyDowns=true");

            Assert.Equal((1, "t1,t2,t3"), (result.Status, Tables()));
            Assert.Matches("(?s)DROP TABLE t3;.*DROP TABLE t2;", result.Output);
            Assert.Matches("LUDO6022: Nothing was run.*add --downs", result.Errors);
        }

        [Fact]
        public async Task The_file_is_backed_up_first()
        {
            await ApplyThree();

            await Succeeds("rollback", "--downs");

            Assert.Equal("0", Query("SELECT count(*) FROM t3", Directory.GetFiles(Files.Root, "*.bak").Single()));
        }

        [Theory]
        [InlineData("4", "is at revision 3, so it cannot go back to 4")]
        [InlineData("-1", "'-1' is not a revision")]
        [InlineData("two", "'two' is not a revision")]
        public async Task A_wrong_revision_is_refused(string revision, string expected)
        {
            await ApplyThree();

            Assert.Contains(expected, await Fails("rollback", "--downs", $"--to={revision}"));
        }

        [Fact]
        public async Task A_script_without_Downs_is_refused_until_its_file_has_them()
        {
            Write(1, "-- !Ups\nCREATE TABLE t1 (n int);");
            await Succeeds("apply");
            Assert.Contains("1.sql(1,1): error LUDO6043", await Fails("rollback", "--downs"));

            Write(1, Script(1));
            await Succeeds("rollback", "--downs");

            Assert.Equal("", Tables());
        }

        [Fact]
        public async Task It_uses_the_stored_Downs_of_a_script_that_was_edited_or_deleted_and_runs_no_Ups()
        {
            await ApplyThree();
            Write(2, Script(7));
            File.Delete(Files.PathOf("db/evolutions/3.sql"));

            await Succeeds("rollback", "--to", "1", "--downs");

            Assert.Equal("t1", Tables());
        }

        [Fact]
        public async Task If_one_of_the_Downs_fails_none_has_run()
        {
            await ApplyThree();
            Query("DROP TABLE t2");

            await Fails("rollback", "--to", "0", "--downs");

            Assert.Equal(("t1,t3", "1 applied,2 applied,3 applied"), (Tables(), Revisions()));
        }

        [Fact]
        public async Task An_inconsistent_database_is_refused()
        {
            Write(
                1,
                "-- !NoTransaction\n-- !Ups\nCREATE TABLE t1 (n int);\nDELETE FROM absent;\n-- !Downs\nDROP TABLE t1;"
            );
            await Fails("apply");

            Assert.Contains("LUDO6023", await Fails("rollback", "--downs"));
        }

        [Fact]
        public async Task With_two_databases_it_asks_which()
        {
            Write(1, Notes);
            Files["db/evolutions/billing/1.sql"] = Notes;

            Assert.Contains("Say which database to roll back", await Fails("rollback", "--downs", "--db.billing=fs"));
        }
    }

    public sealed class OnPostgres(PostgresServer server) : RollbackTests(server);

    public sealed class OnMySql(MariaDbServer server) : RollbackTests(server);
}

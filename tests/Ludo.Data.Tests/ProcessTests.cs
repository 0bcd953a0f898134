namespace Ludo.Data.Tests;

/// <summary>The Library as a program in prod mode, in processes of its own.</summary>
public abstract class ProcessTests(IDatabaseServer? server) : Site(server)
{
    private const string AutoApply = "--evolutions.autoApply=true";

    // It lasts until the row of gate is deleted, or its process is killed.
    private string Endless =>
        IsPostgres
            ? "SELECT pg_sleep(600) FROM gate"
            : "WITH RECURSIVE n(i) AS (SELECT 1 FROM gate UNION ALL SELECT i + 1 FROM n) SELECT count(*) FROM n";

    [Fact]
    public async Task Four_processes_that_start_together_apply_each_script_once()
    {
        await Succeeds("new");
        Write(
            2,
            $"-- !Ups\nCREATE TABLE box (size int);\nINSERT INTO box VALUES (1);\n{(IsPostgres ? "SELECT pg_sleep(1);" : "")}"
        );
        Write(3, $"-- !Ups\nCREATE INDEX {(IsPostgres ? "CONCURRENTLY" : "")} box_size ON box(size);");
        Files["conf/authors.yml"] = Repository.Read("tests/Library/conf/authors.yml");
        var nodes = Enumerable.Range(0, 4).Select(_ => Program(AutoApply, "--fixtures.initial=authors.yml")).ToList();
        try
        {
            foreach (var node in nodes)
                await node.Line("Listening on");
        }
        finally
        {
            nodes.ForEach(node => node.Dispose());
        }

        Assert.Equal(("1", "1 applied,2 applied,3 applied"), (Query("SELECT size FROM box"), Revisions()));
        Assert.Equal("2", Query("""SELECT count(*) FROM "Authors" """));
    }

    [Theory]
    [InlineData("")]
    [InlineData("-- !NoTransaction")]
    public async Task After_a_process_is_killed_in_mid_script_the_next_start_recovers_or_explains(string marker)
    {
        Write(1, "-- !Ups\nCREATE TABLE gate (n int);\nINSERT INTO gate VALUES (1);");
        Write(2, $"-- !Ups\n{marker}\nCREATE TABLE box (size int);\n{Endless};\nINSERT INTO box VALUES (1);");
        using (var doomed = Program("evolutions", "apply"))
        {
            await doomed.Line("Applied db/evolutions/1.sql");
            while (!IsInsideTheSecondScript(marker))
                await Task.Delay(20);
            Assert.Contains("LUDO6024", await Refusal(LudoMode.Prod, AutoApply, "--evolutions.lockTimeout=0"));
        }

        Query("DELETE FROM gate");
        if (marker == "")
        {
            await Boot(LudoMode.Prod, AutoApply);
            Assert.Equal(("1", "1 applied,2 applied"), (Query("SELECT size FROM box"), Revisions()));
        }
        else
        {
            Assert.Matches(
                "LUDO6023: .* revision 2 ran outside a transaction and were interrupted",
                await Refusal(LudoMode.Prod, AutoApply)
            );
        }
    }

    private bool IsInsideTheSecondScript(string marker)
    {
        if (IsPostgres)
            return Query("SELECT 1 FROM pg_stat_activity WHERE datname = current_database() AND wait_event = 'PgSleep'")
                != "";
        if (marker != "")
            return Tables() == "box,gate";

        // Its transaction shows only in that it keeps other writers out.
        using var other = new Microsoft.Data.Sqlite.SqliteConnection(
            $"Data Source={Files.PathOf("data.db")};Pooling=False;Default Timeout=1"
        );
        other.Open();
        return Record.Exception(() => other.Execute("BEGIN IMMEDIATE; ROLLBACK")) is not null;
    }

    // A copy of the build's output, away from its project, is in prod mode and has its own folder as the root.
    private ChildProcess Program(params string[] args)
    {
        var built = Path.Combine(Repository.Root, "tests/Library/bin/Debug/net10.0");
        if (!File.Exists(Files.PathOf("Library.dll")))
        {
            foreach (var file in Directory.GetFiles(built))
                File.Copy(file, Files.PathOf(Path.GetFileName(file)));
            Directory.CreateSymbolicLink(Files.PathOf("runtimes"), Path.Combine(built, "runtimes"));
        }

        string[] settings =
        [
            $"--db.url={Url}",
            "--http.port=0",
            "--http.address=127.0.0.1",
            "--application.secret=" + new string('s', 32),
        ];
        return new ChildProcess(Files.Root, ["dotnet", "Library.dll", .. args, .. settings]);
    }

    public sealed class OnSqlite() : ProcessTests(null);

    public sealed class OnPostgres(PostgresServer server) : ProcessTests(server);
}

using Microsoft.Data.Sqlite;

namespace Ludo.Jobs.Tests;

/// <summary>The jobs in a database that the first release really wrote.</summary>
public abstract class UpgradeTests(PostgresServer? server) : QueueSite(server)
{
    private const string Dead = "UPDATE ludo_qrtz_scheduler_state SET last_checkin_time = 630000000000000000";

    private static readonly Lazy<CompiledApp> Workshop = new(() =>
        new AppFiles
        {
            ["conf/routes"] = "",
            ["app/Jobs.cs"] = """
                using Ludo.Jobs;

                public sealed record Stamp(int Number) : Job { public void Run() { } }
                public sealed record Fragile : Job { public void Run() { } }
                """,
        }.Compile()
    );

    protected override CompiledApp App => Workshop.Value;

    [Fact]
    public async Task Waiting_retrying_and_running_jobs_run_and_a_failed_one_is_listed()
    {
        await Restore(Dead);
        await Start();

        await Until(async () => await Queue.Count(new JobFilter { State = JobState.Finished }) == 8);

        var finished = await Queue.List(new JobFilter { State = JobState.Finished });
        Assert.Equal(
            [0, 1, 2, 3, 4, 10, 11],
            finished.Where(job => job.Type == "Stamp").Select(job => int.Parse(job.Arguments[10..^1], null)).Order()
        );
        Assert.Equal(1, finished.Single(job => job.Type == "Fragile").Failures);
        var failed = Assert.Single(await Queue.List(new JobFilter { State = JobState.Failed }));
        Assert.Equal(
            ("Fragile", "InvalidOperationException: out of\npaper"),
            (failed.Type, failed.Errors.Single().Message)
        );
        Assert.Equal(
            0L,
            await Sql("SELECT (SELECT count(*) FROM ludo_jobs) + (SELECT count(*) FROM ludo_qrtz_triggers)")
        );
    }

    [Fact]
    public async Task They_are_listed_before_any_worker_has_run()
    {
        await Restore(Dead);
        await Start("--jobs.workers=false");

        Assert.Equal(9, await Queue.Count(new JobFilter()));
    }

    [Fact]
    public async Task A_row_that_cannot_be_read_is_kept_as_failed_and_stops_no_other()
    {
        await Restore($"{Dead}; INSERT INTO ludo_jobs VALUES ('0', 'outbox', 'not JSON')");
        await Start("--jobs.workers=false");

        Assert.Equal(10, await Queue.Count(new JobFilter()));
        Assert.Contains(await Queue.List(new JobFilter { State = JobState.Failed }), job =>
            job.Arguments == "\"not JSON\""
        );
    }

    private async Task Restore(string change)
    {
        var dump = Repository.Read(
            $"tests/Ludo.Jobs.Tests/first-release/{(server is null ? "sqlite" : "postgres")}.sql"
        );
        if (server is not null)
        {
            await PostgresServer.Query(Url, $"{dump}\n{change}");
            return;
        }

        await using var connection = new SqliteConnection(
            $"Data Source={Files.PathOf("data.db")};Pooling=False;Foreign Keys=False"
        );
        await connection.OpenAsync();
        await using var command = new SqliteCommand($"{dump}\n{change}", connection);
        await command.ExecuteNonQueryAsync();
    }

    public sealed class OnSqlite() : UpgradeTests(null);

    public sealed class OnPostgres(PostgresServer server) : UpgradeTests(server)
    {
        [Fact]
        public async Task An_old_node_keeps_its_triggers_while_it_lives_and_what_it_queues_is_not_lost()
        {
            await Restore("UPDATE ludo_qrtz_scheduler_state SET last_checkin_time = 1000000000000000000");
            await Start("--jobs.checkIn=200ms");
            await Until(async () => await Queue.Count(new JobFilter { State = JobState.Finished }) == 2);

            var id = Guid.NewGuid();
            await Sql(
                $$"""INSERT INTO ludo_jobs VALUES ('late', 'outbox', '{"format":1,"id":"{{id}}","type":"Fragile","data":"{}","due":"2030-01-01T00:00:00Z"}')"""
            );
            await Until(async () => await Queue.Count(new JobFilter { State = JobState.Finished, Ids = [id] }) == 1);
            Assert.Equal(6L, await Sql("SELECT count(*) FROM ludo_qrtz_triggers"));

            await Sql(Dead);
            await Until(async () => await Queue.Count(new JobFilter { State = JobState.Finished }) == 9);
        }
    }
}

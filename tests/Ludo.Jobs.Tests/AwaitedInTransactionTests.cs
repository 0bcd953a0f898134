namespace Ludo.Jobs.Tests;

/// <summary>A transactional action awaits a job, which uses the database on a connection of its own.</summary>
public sealed class AwaitedInTransactionTests(PostgresServer postgres)
{
    private static readonly Lazy<CompiledApp> Compiled = new(() =>
        new AppFiles
        {
            ["conf/routes"] = "GET /run Pages.run",
            ["app/Jobs.cs"] = """
                using Ludo.Data;
                using Ludo.Jobs;

                public sealed record Statement(string Sql) : Job
                {
                    public async Task Run(IDatabases databases)
                    {
                        await using var connection = await databases.Open();
                        await using var command = connection.CreateCommand();
                        command.CommandText = Sql;
                        await command.ExecuteNonQueryAsync();
                    }
                }

                public sealed class Pages(IJobs jobs) : Controller
                {
                    [Catch] public IResult Sorry(Exception error) => Text(error.Message).WithStatus(500);

                    [Transactional]
                    public async Task<IResult> Run(string sql) { await jobs.Now(new Statement(sql)); return Ok(); }
                }
                """,
        }.Compile()
    );

    [Fact]
    public async Task On_SQLite_a_job_that_writes_fails_and_names_the_cause_and_one_that_reads_works()
    {
        await using var app = await Start("mem");

        Assert.Contains(
            "locked by the transaction that started this code",
            (await app.Get("/run?sql=CREATE+TABLE+t(n)")).Body,
            StringComparison.Ordinal
        );
        Assert.Equal(200, (await app.Get("/run?sql=SELECT+1")).Status);
    }

    [Fact]
    public async Task On_PostgreSQL_more_clients_than_connections_all_succeed()
    {
        await using var app = await Start(await postgres.NewDatabase());

        var replies = await Task.WhenAll(Enumerable.Range(0, 64).Select(_ => app.Get("/run?sql=SELECT+1")));

        Assert.All(replies, reply => Assert.Equal(200, reply.Status));
    }

    private static Task<RunningApp> Start(string url) =>
        Compiled.Value.Start(
            new StartOptions { Args = [$"--db.url={url}", "--db.pool.maxSize=10", "--db.pool.timeout=60s"] }
        );
}

using Microsoft.Data.Sqlite;

[assembly: AssemblyFixture(typeof(MariaDbServer))]
[assembly: AssemblyFixture(typeof(PostgresServer))]

namespace Ludo.Jobs.Tests;

/// <summary>The queue, in real processes that are killed. The same tests run on each database.</summary>
public abstract class QueueTests(IDatabaseServer? server) : IAsyncLifetime, IDisposable
{
    private static readonly string Program = Path.Combine(
        Repository.Root,
        "tests/Workshop/bin/Debug/net10.0/Workshop.dll"
    );

    private readonly List<ChildProcess> nodes = [];
    private string url = "";

    protected ScratchFolder Files { get; } = new();

    public async ValueTask InitializeAsync() =>
        url = server is null ? "sqlite:" + Files.PathOf("data.db") : await server.NewDatabase();

    [Fact]
    public async Task Of_a_thousand_jobs_every_one_has_run_after_a_kill_in_the_middle_and_a_restart()
    {
        var (first, client) = await Start("--hang=500");
        (await client.PostAsync("/together?first=0&count=990", null)).EnsureSuccessStatusCode();
        await Until(lines => lines.Contains("hanging"));
        (await client.PostAsync("/together?first=990&count=10", null)).EnsureSuccessStatusCode();

        await Kill(first);
        await Start();

        await Until(lines => Stamps(lines).Distinct().Count() == 1000);
    }

    [Fact]
    public async Task A_job_in_a_transaction_is_dropped_by_a_rollback_and_survives_a_crash_just_after_the_commit()
    {
        var (_, client) = await Start();
        Assert.Equal(500, (int)(await client.PostAsync("/together?first=1&fail=true", null)).StatusCode);
        await Assert.ThrowsAsync<HttpRequestException>(() => client.PostAsync("/together?first=2&die=true", null));

        (_, client) = await Start();
        await client.PostAsync("/fill?count=1", null);

        Assert.Equal(
            [0, 2],
            Stamps(await Until(lines => Stamps(lines).Intersect([0, 2]).Count() == 2)).Distinct().Order()
        );
    }

    [Fact]
    public async Task A_job_that_keeps_failing_is_retried_then_kept_listed_and_run_again_on_request()
    {
        var (node, client) = await Start("--jobs.retries=2", "--jobs.retryAfter=10ms");
        var id = await (await client.PostAsync("/break", null)).Content.ReadAsStringAsync();
        await node.Line("is kept as failed");
        await node.Signal("TERM");
        Assert.Equal(0, await node.Exit());

        Assert.Equal(["attempt", "attempt", "attempt"], Journal());
        Assert.Matches(
            $"^1 job has failed.\n{id} .* Fragile {{}}\n    InvalidOperationException: out of paper\n$",
            await Command("jobs")
        );
        Assert.Equal($"{id} is queued again.\n", await Command("jobs", "retry", id));
        await Start("--mended=true");
        await Until(lines => lines.Contains("mended"));
    }

    [Fact]
    public async Task A_job_that_a_stop_has_to_cancel_runs_again_at_the_next_start()
    {
        var (node, client) = await Start("--hang=0", "--jobs.stopTimeout=10ms");
        await client.PostAsync("/fill?count=1", null);
        await Until(lines => lines.Contains("hanging"));

        await node.Signal("TERM");
        Assert.Equal(0, await node.Exit());
        await Start();

        await Until(lines => lines.Contains("stamp 0"));
        Assert.DoesNotContain(" ERROR ", node.Output, StringComparison.Ordinal);
    }

    public ValueTask DisposeAsync()
    {
        GC.SuppressFinalize(this);
        Dispose();
        return default;
    }

    public void Dispose()
    {
        GC.SuppressFinalize(this);
        nodes.ForEach(node => node.Dispose());
        nodes.Clear();
        if (Directory.Exists(Files.Root))
            Files.Dispose();
    }

    protected static IEnumerable<int> Stamps(List<string> lines) =>
        Values(lines, "stamp ").Select(number => (int)number);

    protected static IEnumerable<long> Values(List<string> lines, string kind) =>
        lines
            .Where(line => line.StartsWith(kind, StringComparison.Ordinal) && line.Length > kind.Length)
            .Select(line => long.Parse(line[kind.Length..], null));

    protected static async Task Kill(ChildProcess node)
    {
        await node.Signal("KILL");
        await node.Exit();
    }

    protected async Task<(ChildProcess Node, HttpClient Client)> Start(params string[] settings)
    {
        nodes.Add(
            new ChildProcess(
                Files.Root,
                ["dotnet", Program, "--http.port=0", "--jobs.checkIn=1s", .. Settings(), .. settings]
            )
        );
        return (nodes[^1], await nodes[^1].Client());
    }

    protected Task<string> Command(params string[] words) =>
        ChildProcess.Run(Files.Root, ["dotnet", Program, .. words, .. Settings()]);

    protected List<string> Journal() =>
        [
            .. Directory
                .GetFiles(Files.Root, "*.txt")
                .SelectMany(path =>
                {
                    // Reading through File would take a lock that makes the writer fail.
                    using var reader = new StreamReader(
                        new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite)
                    );
                    return reader.ReadToEnd().Split('\n').SkipLast(1);
                }),
        ];

    /// <summary>Watches the journal, which other processes write, until it shows something.</summary>
    protected async Task<List<string>> Until(Func<List<string>, bool> isDone)
    {
        using var limit = new CancellationTokenSource(TimeSpan.FromMinutes(2));
        using var looks = new PeriodicTimer(TimeSpan.FromMilliseconds(50));
        while (Journal() is var lines && !limit.IsCancellationRequested)
        {
            if (isDone(lines))
                return lines;
            await looks.WaitForNextTickAsync();
        }

        throw new TimeoutException(
            $"The journal has {Journal().Count} lines. The nodes said:\n{string.Concat(nodes.Select(node => node.Output + node.Errors))}"
        );
    }

    private string[] Settings() => [$"--db.url={url}", $"--journal={Files.Root}"];
}

public sealed class SqliteQueueTests() : QueueTests(null)
{
    // These rows are what format 1 looks like, and every later version must read them.
    [Fact]
    public async Task A_stored_job_of_format_1_runs_and_one_that_no_longer_fits_is_kept_with_the_reason()
    {
        await Command("jobs");
        string[] stored =
        [
            """Stamp","data":"{\"number\":7}""",
            """Stamp","data":"{\"count\":7}""",
            """Gone","data":"{}""",
        ];
        await using (var connection = new SqliteConnection($"Data Source={Files.PathOf("data.db")};Pooling=False"))
        {
            await connection.OpenAsync();
            foreach (var (index, job) in stored.Index())
            {
                await using var insert = new SqliteCommand(
                    $"INSERT INTO ludo_jobs VALUES ('row{index}', 'outbox', @job)",
                    connection
                );
                insert.Parameters.AddWithValue(
                    "job",
                    $$"""{"format":1,"id":"{{Guid.NewGuid()}}","type":"{{job}}","due":"2026-01-01T00:00:00+00:00","failures":0,"reason":null}"""
                );
                await insert.ExecuteNonQueryAsync();
            }
        }

        var (node, _) = await Start();
        await Until(lines => lines.Contains("stamp 7") && node.Output.Split("is kept as failed").Length == 3);
        await node.Signal("TERM");
        await node.Exit();

        var listed = await Command("jobs");
        Assert.Contains("The application has no job class Gone any more.", listed, StringComparison.Ordinal);
        Assert.Contains("Its data no longer fits Stamp", listed, StringComparison.Ordinal);
        await Command("jobs", "discard", "all");
        Assert.Equal("No jobs have failed.\n", await Command("jobs"));
    }
}

public sealed class PostgresQueueTests(PostgresServer server) : SharedQueueTests(server);

public sealed class MySqlQueueTests(MariaDbServer server) : SharedQueueTests(server);

public abstract class SharedQueueTests(IDatabaseServer server) : QueueTests(server)
{
    [Fact]
    public async Task When_one_of_two_nodes_is_killed_the_other_finishes_its_work_and_no_tick_runs_twice()
    {
        const string EverySecond = "--cron.tick=* * * * * ?";
        var (doomed, client) = await Start("--hang=0", EverySecond);
        await client.PostAsync("/fill?count=30", null);
        await Until(lines => lines.Contains("hanging"));
        await Start(EverySecond);
        var before = Values(Journal(), "tick ").Count();
        await Until(lines => Values(lines, "tick ").Count() >= before + 3);

        await Kill(doomed);
        var killedAt = DateTimeOffset.UtcNow.ToUnixTimeSeconds();

        var ticks = Values(
                await Until(lines => Stamps(lines).Distinct().Count() == 30 && Values(lines, "tick ").Max() > killedAt),
                "tick "
            )
            .ToList();

        // A run that starts late notes the next second, so the runs are counted against the seconds that they span.
        Assert.All(ticks.Order().Index(), run =>
            Assert.InRange(ticks.Count - run.Index, 1, ticks.Max() - run.Item + 2)
        );
    }
}

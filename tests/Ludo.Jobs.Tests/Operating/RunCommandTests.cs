namespace Ludo.Jobs.Tests;

/// <summary><c>jobs run</c> and <c>jobs work</c>, in real processes.</summary>
public sealed class RunCommandTests() : WorkshopNodes(null)
{
    [Fact]
    public async Task A_scheduled_job_runs_now_even_if_its_schedule_is_off()
    {
        Assert.Equal("Tick has finished.\n", await Command("jobs", "run", "tick"));
        Assert.Single(Journal());
    }

    [Fact]
    public async Task A_misspelt_name_gets_a_suggestion()
    {
        var call = Launch("jobs", "run", "Tikc");

        Assert.Equal(1, await call.Exit());
        Assert.Contains("Did you mean 'Tick'?", call.Errors, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_run_holds_its_lease_for_as_long_as_it_lasts()
    {
        var first = Launch("jobs", "run", "Tick", "--endlessTick=true", "--jobs.checkIn=200ms");
        await Until(lines => lines.Count == 1);
        await using var database = new Microsoft.Data.Sqlite.SqliteConnection($"Data Source={Files.PathOf("data.db")}");
        await database.OpenAsync();
        await using var held = database.CreateCommand();
        held.CommandText = "SELECT deadline - last_start FROM ludo_schedules";
        await Until(_ => (long)held.ExecuteScalar()! > 1200);

        var second = Launch("jobs", "run", "Tick");

        Assert.Equal(1, await second.Exit());
        Assert.Contains("Tick is running already.", second.Errors, StringComparison.Ordinal);
        Assert.False(first.HasExited);
    }

    [Fact]
    public async Task A_worker_runs_jobs_with_no_port_and_finishes_them_before_it_stops()
    {
        var (_, client) = await Start("--jobs.workers=false");
        (await client.PostAsync("/hold?queue=gate", null)).EnsureSuccessStatusCode();

        // The port is taken, so a worker that listened would fail to start.
        var worker = Launch("jobs", "work", $"--http.port={client.BaseAddress!.Port}");
        await worker.Line("Running as a worker");
        await Until(lines => lines.Contains("holding gate"));
        await worker.Signal("TERM");
        await File.WriteAllTextAsync(Files.PathOf("gate"), "");

        Assert.Equal(0, await worker.Exit());
        Assert.Equal("1\n", await Command("jobs", "count", "--state", "finished"));
    }
}

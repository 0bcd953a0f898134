using Ludo.CompilerServices;
using Ludo.Data;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Time.Testing;

namespace Ludo.Jobs.Tests;

/// <summary>The base of a suite that runs nodes in this process, on one database and with one fake clock.</summary>
/// <param name="server">Null for SQLite.</param>
public abstract class QueueSite(IDatabaseServer? server) : IAsyncLifetime
{
    private static readonly Lazy<CompiledApp> Compiled = new(() => new AppFiles { ["conf/routes"] = "" }.Compile());

    private readonly List<RunningApp> nodes = [];

    protected ScratchFolder Files { get; } = new();

    protected Probe Probe { get; } = new();

    protected FakeTimeProvider Clock { get; } = new(new DateTimeOffset(2031, 1, 1, 0, 0, 0, TimeSpan.Zero));

    protected string Url { get; private set; } = "";

    protected bool UsesRealTime { get; set; }

    protected virtual CompiledApp App => Compiled.Value;

    /// <summary>The first node.</summary>
    protected RunningApp Node => nodes[0];

    protected IJobs Jobs => Node.Host.Services.GetRequiredService<IJobs>();

    protected IJobQueue Queue => Node.Host.Services.GetRequiredService<IJobQueue>();

    public async ValueTask InitializeAsync() =>
        Url = server is null ? "sqlite:" + Files.PathOf("data.db") : await server.NewDatabase();

    public async ValueTask DisposeAsync()
    {
        GC.SuppressFinalize(this);
        await StopAll();
        Files.Dispose();
    }

    /// <summary>Waits for what a node does in the background.</summary>
    protected static async Task Until(Func<Task<bool>> isDone)
    {
        using var limit = new CancellationTokenSource(TestClock.Patience);
        using var looks = new PeriodicTimer(TimeSpan.FromMilliseconds(20));
        while (!await isDone())
            await looks.WaitForNextTickAsync(limit.Token);
    }

    protected async Task<RunningApp> Start(params string[] settings)
    {
        var options = new StartOptions
        {
            Args = [$"--db.url={Url}", "--jobs.stopTimeout=0s", .. settings],
            Time = UsesRealTime ? null : Clock,
            Adjust = AddJobs,
        };
        nodes.Add(await App.Start(options));
        return nodes[^1];
    }

    protected async Task StopAll()
    {
        foreach (var node in nodes)
            await node.DisposeAsync();
        nodes.Clear();
    }

    protected async Task<QueuedJob> Find(Guid id) => Assert.Single(await Queue.List(new JobFilter { Ids = [id] }));

    protected async Task<QueuedJob> UntilIn(JobState state, Guid id)
    {
        await Until(async () => (await Find(id)).State == state);
        return await Find(id);
    }

    /// <summary>Runs SQL on the first node's database, and gives the first value.</summary>
    protected async Task<object?> Sql(string sql)
    {
        await using var connection = await Node.Host.Services.GetRequiredService<IDatabases>().Open();
        await using var command = connection.CreateCommand();
        command.CommandText = sql;
        return await command.ExecuteScalarAsync();
    }

    /// <summary>Does some work in a request's transaction.</summary>
    protected async Task InTransaction(Func<IJobs, Task> work)
    {
        await using var scope = Node.Host.Services.CreateAsyncScope();
        await scope
            .ServiceProvider.GetRequiredService<ITransactions>()
            .Run(() => work(scope.ServiceProvider.GetRequiredService<IJobs>()));
    }

    private void AddJobs(WebApplicationBuilder builder)
    {
        builder.Services.AddSingleton(Probe);
        foreach (var type in typeof(ProbedJob).Assembly.GetTypes().Where(type => type.BaseType == typeof(ProbedJob)))
            builder.Services.AddSingleton(new JobDefinition(type, Run, [], null, null, 0));
    }

    private async ValueTask<object?> Run(Job job, IServiceProvider services, CancellationToken cancellation)
    {
        var probed = (ProbedJob)job;
        Probe.Start(probed.Name);
        await probed.Continue(Probe, services, cancellation);
        return null;
    }
}

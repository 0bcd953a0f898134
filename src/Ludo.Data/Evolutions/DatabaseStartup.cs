using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;

namespace Ludo.Data;

/// <summary>Makes the databases ready before anything else of the application's is built. In dev, one may be left waiting for consent.</summary>
internal sealed partial class DatabaseStartup
{
    private readonly IServiceProvider services;
    private readonly Evolutions evolutions;
    private readonly ILogger logger;
    private readonly bool isDev;
    private readonly Lock turn = new();
    private readonly TaskCompletionSource ready = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public DatabaseStartup(
        IServiceProvider services, Databases databases, Contexts contexts, Evolutions evolutions, LudoEnvironment environment, ILoggerFactory logs)
    {
        (this.services, this.evolutions, logger, isDev) = (services, evolutions, logs.CreateLogger("Ludo.Data"), environment.Mode == LudoMode.Dev);
        contexts.Check(databases);
        var evolving = evolutions.Scripts(Warn);
        foreach (var other in databases.All.Except(evolving.Select(each => each.Database))) other.OpenAlone().Dispose();
        if (Settle(evolving) is not { } waiting) return;

        var refusal = waiting.Refusal(evolutions.Command);
        if (!isDev) throw refusal;
        Warn($"{refusal.Description} Until then, every request gets a page that offers it.");
    }

    public Task Ready => ready.Task;

    public bool IsReady => Ready.IsCompleted;

    /// <summary>Looks again, since the command line may have been at work, and gives the first plan that still waits.</summary>
    public Plan? Waiting()
    {
        lock (turn) return IsReady ? null : Settle(evolutions.Scripts(_ => { }));
    }

    public void Report(string line) => LogDone(logger, line);

    public void Warn(string line) => LogWarning(logger, line);

    [LoggerMessage(1, LogLevel.Information, "{Line}")]
    private static partial void LogDone(ILogger logger, string line);

    [LoggerMessage(2, LogLevel.Warning, "{Line}")]
    private static partial void LogWarning(ILogger logger, string line);

    private Plan? Settle(List<(Database Database, List<Script> Scripts)> evolving)
    {
        foreach (var (database, scripts) in evolving)
        {
            using var evolver = evolutions.Open(database, scripts, Report);
            if (evolutions.Settle(evolver) is { } waiting) return waiting;

            // Only in dev can the process have used the database before its latest script.
            if (isDev) database.ReloadTypes(evolver.Connection);
        }

        // Eager services are built without await.
        if (services.GetRequiredService<IConfiguration>().GetList("fixtures.initial") is [_, ..] files)
        {
            Task.Run(() => LoadFirstData(files)).GetAwaiter().GetResult();
        }

        ready.TrySetResult();
        return null;
    }

    private async Task LoadFirstData(IReadOnlyList<string> files)
    {
        await using var scope = services.CreateAsyncScope();
        if (await scope.ServiceProvider.GetRequiredService<IFixtures>().LoadIfEmpty(files)) Report($"Loaded {string.Join(", ", files)}.");
    }
}

using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;

namespace Ludo.Data;

/// <summary>Makes the databases ready before the application's own services are built.</summary>
/// <remarks>In dev, the start goes on while a database waits for its evolutions to be approved.</remarks>
internal sealed partial class DatabaseStartup
{
    private readonly IServiceProvider services;
    private readonly ScriptLoader loader;
    private readonly Evolutions evolutions;
    private readonly ILogger logger;
    private readonly bool isDev;
    private readonly Lock sync = new();
    private readonly TaskCompletionSource ready = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private volatile bool hasNewScript;

    public DatabaseStartup(
        IServiceProvider services,
        Databases databases,
        Contexts contexts,
        ScriptLoader loader,
        Evolutions evolutions,
        LudoEnvironment environment,
        ILoggerFactory logs
    )
    {
        this.services = services;
        this.loader = loader;
        this.evolutions = evolutions;
        logger = logs.CreateLogger("Ludo.Data");
        isDev = environment.Mode == LudoMode.Dev;

        contexts.Validate(databases);
        var scripts = loader.Load(Warn);
        foreach (var withoutScripts in databases.All.Except(scripts.Select(each => each.Database)))
            withoutScripts.OpenUnpooled().Dispose();
        if (TryMakeReady(scripts) is not { } pending)
            return;

        var error = pending.ToError(evolutions.Command);
        if (!isDev)
            throw error;
        Warn($"{error.Description} Until then, every request gets a page that offers it.");
    }

    public Task Ready => ready.Task;

    public bool IsReady => Ready.IsCompleted && !hasNewScript;

    /// <summary>Makes requests wait for a script that has been written since the start.</summary>
    public void NoteNewScript() => hasNewScript = true;

    /// <summary>Checks again, since the command may have run, and returns the first plan that needs approval.</summary>
    public Plan? FindPendingPlan()
    {
        lock (sync)
            return IsReady ? null : TryMakeReady(loader.Load(_ => { }));
    }

    public void Report(string line) => LogInformation(logger, line);

    public void Warn(string line) => LogWarning(logger, line);

    [LoggerMessage(1, LogLevel.Information, "{Line}", EventName = "LogDone")]
    private static partial void LogInformation(ILogger logger, string line);

    [LoggerMessage(2, LogLevel.Warning, "{Line}")]
    private static partial void LogWarning(ILogger logger, string line);

    // Returns the plan that keeps the databases from being ready, if there is one.
    private Plan? TryMakeReady(List<DatabaseScripts> all)
    {
        foreach (var scripts in all)
        {
            using var session = evolutions.Open(scripts, Report);
            if (evolutions.ApplyAutomatically(session) is { } pending)
                return pending;

            // Only in dev can the process have used the database before its latest script.
            if (isDev)
                scripts.Database.ClearSchemaCache(session.Connection);
        }

        // Eager services are built without await.
        if (DataSettings.InitialFixtures.Read(services.GetRequiredService<IConfiguration>()) is [_, ..] files)
        {
            Task.Run(() => LoadInitialFixtures(files)).GetAwaiter().GetResult();
        }

        hasNewScript = false;
        ready.TrySetResult();
        return null;
    }

    private async Task LoadInitialFixtures(IReadOnlyList<string> files)
    {
        await using var scope = services.CreateAsyncScope();
        if (await scope.ServiceProvider.GetRequiredService<IFixtures>().LoadIfEmpty(files))
            Report($"Loaded {string.Join(", ", files)}.");
    }
}

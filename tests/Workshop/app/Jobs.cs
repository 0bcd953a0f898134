/// <summary>Where jobs leave a line for the test, in a file that outlives the process.</summary>
public sealed class Journal(IConfiguration config)
{
    private readonly Lock gate = new();

    public void Note(string line)
    {
        lock (gate)
            File.AppendAllText(Path.Combine(config["journal"]!, $"{Environment.ProcessId}.txt"), line + "\n");
    }

    /// <summary>Waits until the test makes a file of that name.</summary>
    public async Task WaitFor(string signal, CancellationToken cancellation)
    {
        using var looks = new PeriodicTimer(TimeSpan.FromMilliseconds(50));
        while (!File.Exists(Path.Combine(config["journal"]!, signal)))
            await looks.WaitForNextTickAsync(cancellation);
    }
}

public sealed class WorkshopModule : Module
{
    public override IEnumerable<Binding> Bindings(LudoEnvironment environment, IConfiguration config) =>
        [Bind<Journal>().ToSelf().Eagerly()];
}

/// <summary>Notes its number. While the conf has <c>hang</c>, those from that number on never end.</summary>
public sealed record Stamp(int Number) : Job
{
    public async Task Run(Journal journal, IConfiguration config, CancellationToken cancellation)
    {
        if (Number >= config.GetNumber("hang", int.MaxValue))
        {
            journal.Note("hanging");
            await Task.Delay(Timeout.Infinite, cancellation);
        }

        journal.Note($"stamp {Number}");
    }
}

public sealed record Fragile : Job
{
    public void Run(Journal journal, IConfiguration config)
    {
        journal.Note("attempt");
        if (!config.GetFlag("mended", false))
            throw new InvalidOperationException("out of\npaper");
        journal.Note("mended");
    }
}

/// <summary>Ends its process, as endless recursion would.</summary>
public sealed record Poison : Job
{
    public void Run(Journal journal)
    {
        journal.Note("poison");
        System.Diagnostics.Process.GetCurrentProcess().Kill();
    }
}

/// <summary>
/// Runs until the test lets it end. It then fails if the conf has <c>sour</c>, and ignores its token.
/// </summary>
[Queued(Retries = 0)]
public sealed record Held(string Name) : Job
{
    public async Task Run(Journal journal, IConfiguration config)
    {
        journal.Note($"holding {Name}");
        await journal.WaitFor(Name, CancellationToken.None);
        journal.Note($"released {Name}");
        if (config.GetFlag("sour", false))
            throw new InvalidOperationException("sour");
    }
}

[On("cron.tick")]
public sealed record Tick : Job
{
    public async Task Run(Journal journal, TimeProvider time, IConfiguration config)
    {
        journal.Note($"tick {time.GetUtcNow().ToUnixTimeSeconds()}");
        if (config.GetFlag("endlessTick", false))
            await journal.WaitFor("never", CancellationToken.None);
    }
}

/// <summary>Where jobs leave a line for the test, in a file that outlives the process.</summary>
public sealed class Journal(IConfiguration config)
{
    private readonly Lock gate = new();

    public void Note(string line)
    {
        lock (gate)
            File.AppendAllText(Path.Combine(config["journal"]!, $"{Environment.ProcessId}.txt"), line + "\n");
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

[On("cron.tick")]
public sealed record Tick : Job
{
    public void Run(Journal journal, TimeProvider time) => journal.Note($"tick {time.GetUtcNow().ToUnixTimeSeconds()}");
}

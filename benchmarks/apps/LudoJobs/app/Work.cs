/// <summary>Tells when a number of jobs have run.</summary>
public sealed class Countdown
{
    private TaskCompletionSource<long> done = new();
    private int left;

    /// <summary>Gives the timestamp at which the last of them ran.</summary>
    public Task<long> From(int count)
    {
        left = count;
        done = new(TaskCreationOptions.RunContinuationsAsynchronously);
        return done.Task;
    }

    public void Signal()
    {
        if (Interlocked.Decrement(ref left) == 0)
            done.SetResult(System.Diagnostics.Stopwatch.GetTimestamp());
    }
}

public sealed class WorkModule : Module
{
    public override IEnumerable<Binding> Bindings(LudoEnvironment environment, IConfiguration config) =>
        [Bind<Countdown>().ToSelf().Eagerly()];
}

public sealed record Empty : Job
{
    public void Run() { }
}

public sealed record Counted : Job
{
    public void Run(Countdown countdown) => countdown.Signal();
}

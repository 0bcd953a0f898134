using System.Diagnostics;
using Microsoft.Extensions.DependencyInjection;

namespace Ludo.Jobs.Tests;

/// <summary>A job of the tests' own assembly, which they register by hand.</summary>
public abstract record ProbedJob(string Name) : Job
{
    public virtual Task Continue(Probe probe, IServiceProvider services, CancellationToken cancellation) =>
        Task.CompletedTask;
}

[FormerName("Old.Quick")]
public sealed record Quick(string Name) : ProbedJob(Name);

[Queued(Queue = "mail", Priority = 5)]
public sealed record Letter(string Name) : ProbedJob(Name);

public sealed record Parent(string Name) : ProbedJob(Name)
{
    public override Task Continue(Probe probe, IServiceProvider services, CancellationToken cancellation) =>
        services.GetRequiredService<IJobs>().Enqueue(new Quick($"{Name}'s child"), cancellation);
}

/// <summary>Runs until the gate of its name opens, or it is cancelled.</summary>
[Queued(Timeout = "5mn", Retries = 0)]
public sealed record Gated(string Name) : ProbedJob(Name)
{
    public override Task Continue(Probe probe, IServiceProvider services, CancellationToken cancellation) =>
        probe.Opened(Name).WaitAsync(cancellation);
}

/// <summary>Holds its thread until the gate opens, whatever its token says.</summary>
public sealed record Stuck(string Name) : ProbedJob(Name)
{
    public override Task Continue(Probe probe, IServiceProvider services, CancellationToken cancellation)
    {
        probe.Opened(Name).Wait(TestClock.Patience, CancellationToken.None);
        return Task.CompletedTask;
    }
}

[Queued(Retries = 2, RetryAfter = "1mn", MaxRetryAfter = "90s", DoNotRetry = [typeof(ArgumentException)])]
public sealed record Failing(string Name) : ProbedJob(Name)
{
    public override Task Continue(Probe probe, IServiceProvider services, CancellationToken cancellation)
    {
        if (probe.Opened(Name).IsCompleted)
            return Task.CompletedTask;
        throw Name == "hopeless"
            ? new ArgumentOutOfRangeException(nameof(probe))
            : new IOException("The line is\0 down.");
    }
}

public sealed record Traced(string Name) : ProbedJob(Name)
{
    public override Task Continue(Probe probe, IServiceProvider services, CancellationToken cancellation)
    {
        probe.Start($"{Activity.Current!.Parent is null} {Activity.Current.Links.Single().Context.SpanId}");
        return Task.CompletedTask;
    }
}

using System.Reflection;
using Ludo.CompilerServices;
using Microsoft.Extensions.Configuration;

namespace Ludo.Jobs;

/// <summary>How the jobs of one class are queued and retried: its attribute, over the conf.</summary>
internal sealed class JobPolicy
{
    private readonly QueuedAttribute attribute;
    private readonly TimeSpan firstDelay;
    private readonly TimeSpan maxDelay;

    /// <param name="definition">Null for a stored job whose class is not known.</param>
    /// <param name="config">The application's conf.</param>
    /// <exception cref="LudoException">A value of the attribute is wrong.</exception>
    public JobPolicy(JobDefinition? definition, IConfiguration config)
    {
        LudoException Invalid(string reason) =>
            new(JobsDiagnostics.BadQueueOptions, reason, definition!.File, definition.Line);
        TimeSpan? Read(string? text) =>
            text is null
                ? null
                : JobSettings.ParseLimit(text)
                    ?? throw Invalid($"'{text}' is not a duration. Write one such as 30s or 5mn.");

        attribute = definition?.Type.GetCustomAttribute<QueuedAttribute>() ?? new QueuedAttribute();
        Queue = attribute.Queue ?? QueueNames.Default;
        if (QueueNames.Error(Queue) is { } error)
            throw Invalid(error);
        Retries = attribute.Retries >= 0 ? attribute.Retries : JobSettings.Retries.Read(config);
        Timeout = Read(attribute.Timeout) ?? JobSettings.ParseLimit(JobSettings.Timeout.Read(config))!.Value;
        firstDelay = Read(attribute.RetryAfter) ?? JobSettings.RetryAfter.Read(config);
        maxDelay = Read(attribute.MaxRetryAfter) ?? TimeSpan.FromHours(1);
    }

    public string Queue { get; }

    public int Priority => attribute.Priority;

    public int Retries { get; }

    /// <summary>It is <see cref="TimeSpan.MaxValue"/> for a job with none.</summary>
    public TimeSpan Timeout { get; }

    public bool IsWorthRetrying(Exception failure) => !attribute.DoNotRetry.Any(type => type.IsInstanceOfType(failure));

    /// <summary>Exponential back-off, with jitter so that jobs that failed together do not return together.</summary>
    public TimeSpan DelayAfter(int failures)
    {
        var seconds = firstDelay.TotalSeconds * Math.Pow(2, Math.Min(failures - 1, 30));
        var limit = Math.Min(
            Math.Max(maxDelay.TotalSeconds, firstDelay.TotalSeconds),
            TimeSpan.FromDays(3650).TotalSeconds
        );
        var jitter = 1 + (Random.Shared.NextDouble() / 4);
        return TimeSpan.FromSeconds(Math.Min(seconds, limit)) * jitter;
    }
}

using System.Text.Json;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace Ludo;

/// <summary>
/// What one process holds of each stream. A stream that has had no subscriber and no use for a while is freed.
/// </summary>
internal abstract class NamedStreams(
    IConfiguration config,
    TimeProvider time,
    JsonSettings json,
    IHostApplicationLifetime lifetime
) : IStreams, IDisposable
{
    private readonly Dictionary<string, (IEventLog Log, long Used)> logs = new(StringComparer.Ordinal);
    private ITimer? sweeper;

    public StreamLimits Limits { get; } = StreamLimits.From(config);

    public TimeProvider Time => time;

    public CancellationToken Stopping => lifetime.ApplicationStopping;

    public JsonSerializerOptions Json => json.Options;

    public int Count
    {
        get
        {
            lock (logs)
                return logs.Count;
        }
    }

    /// <summary>In memory, unless a module has bound a store.</summary>
    public static NamedStreams For(IServiceProvider services) =>
        services.GetService<IStreamStore>() is { } store
            ? ActivatorUtilities.CreateInstance<SharedStreams>(services, store)
            : ActivatorUtilities.CreateInstance<MemoryStreams>(services);

    public abstract IEventStream<T> Get<T>(string name);

    public void Dispose() => sweeper?.Dispose();

    protected abstract IEventLog Create<T>(string name);

    /// <summary>A handle asks for its log on each use, so that it outlives the freeing of that log.</summary>
    protected IEventLog Use<T>(string name)
    {
        lock (logs)
        {
            sweeper ??= Timers.Start(
                time,
                static streams => ((NamedStreams)streams!).Sweep(),
                this,
                Limits.Idle / 2,
                Limits.Idle / 2
            );
            var log = logs.TryGetValue(name, out var known) ? known.Log : Create<T>(name);
            logs[name] = (log, time.GetTimestamp());
            return log.ItemType == typeof(T)
                ? log
                : throw new InvalidOperationException(
                    $"The stream '{name}' holds {log.ItemType.Name}, not {typeof(T).Name}. "
                        + $"Ask for it with that type, or use another name."
                );
        }
    }

    /// <summary>The log of a name if there is one, or all of them. This does not count as use.</summary>
    protected IEventLog[] Held(string? name)
    {
        lock (logs)
        {
            if (name is null)
                return [.. logs.Values.Select(held => held.Log)];

            return logs.TryGetValue(name, out var known) ? [known.Log] : [];
        }
    }

    private void Sweep()
    {
        lock (logs)
        {
            foreach (var (name, (log, used)) in logs.ToList())
            {
                if (log.TakeActivity())
                    logs[name] = (log, time.GetTimestamp());
                else if (time.GetElapsedTime(used) >= Limits.Idle && logs.Remove(name))
                    log.Dispose();
            }

            logs.TrimExcess();
        }
    }
}

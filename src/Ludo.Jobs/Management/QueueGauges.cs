using System.Diagnostics.Metrics;
using Microsoft.Extensions.Hosting;

namespace Ludo.Jobs;

/// <summary>The depth and the delay of each queue as gauges. Only collecting them causes a query.</summary>
internal sealed class QueueGauges(QueueSampler sampler, IMeterFactory meters, TimeProvider time) : IHostedService
{
    // One collection observes both gauges, and should read once.
    private static readonly TimeSpan MaxAge = TimeSpan.FromSeconds(1);

    private readonly Lock sync = new();
    private IReadOnlyList<QueueInfo> queues = [];
    private long? readAt;

    public Task StartAsync(CancellationToken cancellationToken)
    {
        var meter = meters.Create("Ludo.Jobs");
        meter.CreateObservableGauge("ludo.queue.depth", Depths, "{job}", "The jobs of a queue in one state.");
        meter.CreateObservableGauge("ludo.queue.delay", Delays, "s", "How long a queue's oldest job has waited.");
        return Task.CompletedTask;
    }

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    private static KeyValuePair<string, object?> NameOf(QueueInfo queue) => new("ludo.queue.name", queue.Name);

    private IEnumerable<Measurement<long>> Depths() =>
        from queue in Read()
        from count in queue.Counts
        select new Measurement<long>(count.Value, NameOf(queue), new("ludo.job.state", JobText.Name(count.Key)));

    private IEnumerable<Measurement<double>> Delays() =>
        Read().Select(queue => new Measurement<double>(queue.Delay.TotalSeconds, NameOf(queue)));

    private IReadOnlyList<QueueInfo> Read()
    {
        lock (sync)
        {
            if (readAt is { } last && time.GetElapsedTime(last) < MaxAge)
                return queues;

            // A gauge's callback cannot await. Without an answer it reports nothing, since a zero would look healthy.
            var read = sampler.Read(CancellationToken.None);
            ((Task)read).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing).GetAwaiter().GetResult();
            queues = read.IsCompletedSuccessfully ? read.Result : [];
            readAt = time.GetTimestamp();
            return queues;
        }
    }
}

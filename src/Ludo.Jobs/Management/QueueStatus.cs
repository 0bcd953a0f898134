using System.Text.Json.Nodes;
using Ludo.Extensibility;

namespace Ludo.Jobs;

/// <summary>The depth and the delay of each queue, as a section of the status.</summary>
internal sealed class QueueStatus(QueueSampler sampler) : IStatusSource
{
    public string Name => "queues";

    public IEnumerable<StatusGraph> Graphs =>
        [
            new("queues", "Queued jobs", ["scheduled", "waiting", "running", "retrying", "failed"]) { Unit = "jobs" },
            new("queue_delay", "Delay of the queues, summed", ["delaySeconds"]) { Unit = "seconds" },
        ];

    public async ValueTask<JsonNode> Read(CancellationToken cancellationToken)
    {
        var queues = await sampler.Read(cancellationToken);
        return new JsonArray([.. queues.Select(Row)]);
    }

    private static JsonObject Row(QueueInfo queue)
    {
        var row = new JsonObject { ["name"] = queue.Name, ["paused"] = queue.IsPaused };
        foreach (var state in JobText.CountedStates)
            row[JobText.Name(state)] = queue.Counts[state];
        row["delaySeconds"] = (long)queue.Delay.TotalSeconds;
        return row;
    }
}

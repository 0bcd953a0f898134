using System.Diagnostics.Metrics;
using System.Text.Json.Nodes;
using Microsoft.Extensions.DependencyInjection;

namespace Ludo.Jobs.Tests;

public sealed class QueueMetricsTests : QueueSite
{
    public QueueMetricsTests()
        : base(null) { }

    [Fact]
    public async Task The_status_has_the_depth_and_the_delay_of_each_queue()
    {
        await OneLetterWaits();

        var mail = (await Status())["queues"]!.AsArray().Single(row => (string?)row!["name"] == "mail")!;

        Assert.Equal(1, (int)mail["waiting"]!);
        Assert.Equal(90, (int)mail["delaySeconds"]!);
    }

    [Fact]
    public async Task Gauges_have_the_depth_and_the_delay_of_each_queue()
    {
        await OneLetterWaits();

        Assert.Equal(["ludo.queue.delay mail 90", "ludo.queue.depth mail waiting 1"], Collect().Order());
    }

    [Fact]
    public async Task A_database_that_fails_leaves_the_rest_of_the_status_and_no_measurement()
    {
        await OneLetterWaits();
        await Sql("DROP TABLE ludo_queue_pauses");

        var status = await Status();

        Assert.NotNull(status["queues"]!["failure"]);
        Assert.NotNull(status["memory"]);
        Assert.Empty(Collect());
    }

    private async Task OneLetterWaits()
    {
        await Start("--jobs.workers=false", "--application.statusKey=0123456789abcdef0123456789abcdef");
        await Jobs.Enqueue(new Letter("waiting"));
        Clock.Advance(TimeSpan.FromSeconds(90));
    }

    private async Task<JsonNode> Status()
    {
        var reply = await Node.Get("/@status.json", "Authorization: Bearer 0123456789abcdef0123456789abcdef");
        return JsonNode.Parse(reply.Body)!;
    }

    // The measurements that are not zero.
    private List<string> Collect()
    {
        List<string> seen = [];
        void Note(Instrument gauge, double value, KeyValuePair<string, object?>[] tags)
        {
            if (value != 0)
                seen.Add($"{gauge.Name} {string.Join(' ', tags.Select(tag => tag.Value))} {value}");
        }

        var meters = Node.Host.Services.GetRequiredService<IMeterFactory>();
        using var listener = new MeterListener();
        listener.InstrumentPublished = (gauge, _) =>
        {
            if (gauge.Meter.Scope == meters && gauge.Name.StartsWith("ludo.queue.", StringComparison.Ordinal))
                listener.EnableMeasurementEvents(gauge);
        };
        listener.SetMeasurementEventCallback<long>((gauge, value, tags, _) => Note(gauge, value, tags.ToArray()));
        listener.SetMeasurementEventCallback<double>((gauge, value, tags, _) => Note(gauge, value, tags.ToArray()));
        listener.Start();
        listener.RecordObservableInstruments();
        return seen;
    }
}

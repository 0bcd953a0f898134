using System.Collections.Concurrent;
using System.Text;
using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;

namespace Ludo.Production.Tests;

public sealed class TelemetryTests(TelemetryTests.ObservedDepot depot) : IClassFixture<TelemetryTests.ObservedDepot>
{
    [Fact]
    public void The_log_can_be_json()
    {
        var entry = depot.LogEntry;

        Assert.Equal("INFO Desk Greeting Ada", $"{entry["level"]} {entry["category"]} {entry["message"]}");
        Assert.Equal("r1 0af7651916cd43dd8448eb211c80319c", $"{entry["requestId"]} {entry["traceId"]}");
        Assert.Equal("Ada", $"{entry["values"]!["Name"]}");
    }

    [Fact]
    public void Traces_reach_the_collector() =>
        AssertReceived(
            "/v1/traces",
            "north",
            "GET /hello/{name}",
            "Desk.Hello",
            "/supplier",
            "ludo.job.name",
            "send mail",
            "Ludo.Mail.MailException"
        );

    [Fact]
    public void Health_probes_are_not_traced() => Assert.DoesNotContain("@health", depot.Received["/v1/traces"]);

    [Fact]
    public void Metrics_reach_the_collector() =>
        AssertReceived(
            "/v1/metrics",
            "http.server.request.duration",
            "/hello/{name}",
            "http.client.request.duration",
            "ludo.job.duration",
            "ludo.mail.duration",
            "ludo.requests.suspended",
            "ludo.sockets.open",
            "ludo.cache.reads"
        );

    [Fact]
    public void Logs_reach_an_endpoint_of_their_own() => AssertReceived("/own-logs", "Greeting Ada", "RequestId");

    private void AssertReceived(string path, params string[] parts) =>
        Assert.All(parts, part => Assert.Contains(part, depot.Received[path]));

    /// <summary>Runs a Depot beside a collector until it has stopped, and keeps what it sent and logged.</summary>
    public sealed class ObservedDepot : IAsyncLifetime
    {
        /// <summary>All that was posted to each path of the collector.</summary>
        public ConcurrentDictionary<string, string> Received { get; } = [];

        public JsonNode LogEntry { get; private set; } = null!;

        public async ValueTask InitializeAsync()
        {
            var builder = WebApplication.CreateEmptyBuilder(new());
            builder.WebHost.UseKestrelCore().UseUrls("http://127.0.0.1:0");
            await using var collector = builder.Build();
            collector.Run(async http =>
            {
                var text = await new StreamReader(http.Request.Body, Encoding.Latin1).ReadToEndAsync();
                Received.AddOrUpdate(http.Request.Path, text, (_, before) => before + text);
            });
            await collector.StartAsync();
            var url = collector.Urls.First();
            using var depot = await Depot.Start(
                "--application.logFormat=json",
                $"OTEL_EXPORTER_OTLP_ENDPOINT={url}",
                "OTEL_EXPORTER_OTLP_PROTOCOL=http/protobuf",
                "OTEL_SERVICE_NAME=north",
                $"OTEL_EXPORTER_OTLP_LOGS_ENDPOINT={url}/own-logs"
            );

            await depot.Send(
                "/hello/Ada",
                null,
                "X-Request-Id: r1",
                "traceparent: 00-0af7651916cd43dd8448eb211c80319c-b7ad6b7169203331-01"
            );
            await depot.Send($"/errands?url={url}/supplier");
            await depot.Send("/@health/live");
            LogEntry = JsonNode.Parse(await depot.Process.Line("Greeting"))!;
            await depot.Process.Signal("TERM");
            Assert.Equal(0, await depot.Process.Exit());
        }

        public ValueTask DisposeAsync() => default;
    }
}

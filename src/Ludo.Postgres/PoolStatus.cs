using System.Diagnostics.Metrics;
using System.Text.Json.Nodes;
using Ludo.Data.Dialects;
using Ludo.Extensibility;
using Npgsql;

namespace Ludo.Postgres;

/// <summary>The connections in each database's pool. Npgsql reports them only through its metrics.</summary>
internal sealed class PoolStatus(DatabaseCatalog databases) : IStatusSource
{
    public string Name => "pools";

    public IEnumerable<StatusGraph> Graphs =>
        [new("connections", "Database connections", ["used", "idle"]) { Unit = "connections" }];

    public ValueTask<JsonNode> Read(CancellationToken cancellationToken)
    {
        List<(string Pool, string? State, int Count)> counts = [];
        using var listener = new MeterListener();
        listener.InstrumentPublished = (instrument, _) =>
        {
            if (instrument is { Meter.Name: "Npgsql", Name: "db.client.connection.count" })
                listener.EnableMeasurementEvents(instrument);
        };
        listener.SetMeasurementEventCallback<int>(
            (_, count, tags, _) =>
            {
                var named = new Dictionary<string, object?>(tags.ToArray());
                counts.Add(
                    ($"{named["db.client.connection.pool.name"]}", named["db.client.connection.state"] as string, count)
                );
            }
        );
        listener.Start();
        listener.RecordObservableInstruments();

        JsonArray rows = [];
        foreach (var database in databases.All.OfType<PostgresDatabase>())
        {
            // A pool is named by its connection string, without the password.
            var options = new NpgsqlConnectionStringBuilder(database.ConnectionString);
            options.Remove("Password");
            int Count(string state) =>
                counts.Where(each => each.State == state && each.Pool == options.ToString()).Sum(each => each.Count);
            rows.Add(
                new JsonObject
                {
                    ["name"] = database.Name,
                    ["used"] = Count("used"),
                    ["idle"] = Count("idle"),
                    ["max"] = options.MaxPoolSize,
                }
            );
        }

        return new(rows);
    }
}

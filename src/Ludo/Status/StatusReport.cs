using System.Diagnostics;
using System.Globalization;
using System.Runtime.InteropServices;
using System.Text.Json.Nodes;
using Microsoft.Extensions.Configuration;

namespace Ludo;

/// <summary>
/// Gathers the status as JSON, from which its other forms are made. Its keys are a contract with operators' scripts.
/// </summary>
internal sealed class StatusReport(
    IConfiguration config,
    LudoEnvironment environment,
    TimeProvider time,
    RequestMetrics metrics,
    ICache cache,
    ErrorResponses errors,
    IEnumerable<IStatusSource> sources
)
{
    public async Task<JsonObject> Read(HttpContext http)
    {
        var (hits, misses) = cache.Statistics;
        using var process = Process.GetCurrentProcess();
        var report = new JsonObject
        {
            ["application"] = new JsonObject
            {
                ["name"] = config["application.name"] ?? "",
                ["mode"] = environment.Mode.ToString().ToLowerInvariant(),
                ["id"] = environment.Id,
                ["startedAt"] = metrics.Started.UtcDateTime.ToString("s", CultureInfo.InvariantCulture) + "Z",
                ["uptimeSeconds"] = (long)(time.GetUtcNow() - metrics.Started).TotalSeconds,
                ["runtime"] = RuntimeInformation.FrameworkDescription,
                ["processors"] = Environment.ProcessorCount,
                ["processId"] = Environment.ProcessId,
            },
            ["memory"] = new JsonObject
            {
                ["residentBytes"] = process.WorkingSet64,
                ["heapBytes"] = GC.GetTotalMemory(forceFullCollection: false),
                ["limitBytes"] = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes,
                ["collections"] = GC.CollectionCount(0),
                ["handles"] = process.HandleCount,
            },
            ["threadPool"] = new JsonObject
            {
                ["threads"] = ThreadPool.ThreadCount,
                ["queued"] = ThreadPool.PendingWorkItemCount,
                ["completed"] = ThreadPool.CompletedWorkItemCount,
            },
            ["requests"] = new JsonObject
            {
                ["active"] = Math.Max(
                    metrics.Actions.Values.Sum(action => action.Running) - metrics.Suspended - metrics.Sockets,
                    0
                ),
                ["suspended"] = metrics.Suspended,
                ["sockets"] = metrics.Sockets,
            },
            ["cache"] = new JsonObject
            {
                ["hits"] = hits,
                ["misses"] = misses,
                ["hitRate"] = Math.Round((double)hits / Math.Max(hits + misses, 1), 3),
            },
        };
        foreach (var source in sources)
            report[source.Name] = await ReadSafely(source, http);
        report["actions"] = Table(metrics.Actions);
        report["templates"] = Table(metrics.Templates);
        if (http.Request.Query.ContainsKey(Munin.GraphsKey))
            report[Munin.GraphsKey] = Munin.Describe(sources);
        return report;
    }

    // The status is wanted most when something is broken.
    private async Task<JsonNode> ReadSafely(IStatusSource source, HttpContext http)
    {
        try
        {
            return await source.Read(http.RequestAborted);
        }
        catch (Exception exception) when (!http.RequestAborted.IsCancellationRequested)
        {
            return new JsonObject { ["failure"] = errors.Log(http, exception) };
        }
    }

    private static JsonArray Table(IReadOnlyDictionary<string, Timings> all) =>
        [
            .. all.OrderBy(entry => entry.Key, StringComparer.Ordinal)
                .Select(
                    JsonNode (entry) =>
                    {
                        var row = entry.Value.Report();
                        row.Insert(0, "name", entry.Key);
                        return row;
                    }
                ),
        ];
}

using System.Globalization;
using System.Text;
using System.Text.Json.Nodes;

namespace Ludo;

/// <summary>The status in the protocol of a Munin plugin with several graphs.</summary>
internal static class Munin
{
    /// <summary>
    /// The query parameter that asks a status for its modules' graphs, and the key under which it gives them.
    /// </summary>
    public const string GraphsKey = "graphs";

    private static readonly Graph[] CoreGraphs =
    [
        new("requests", "Requests", null, "actions", [new("served", "count"), new("errors")]),
        new("clients", "Clients", "clients", "requests", [new("active"), new("suspended"), new("sockets")]),
        new("memory", "Memory", "bytes", "memory", [new("resident", "residentBytes"), new("heap", "heapBytes")]),
        new("threads", "Thread pool", "threads and tasks", "threadPool", [new("threads"), new("queued")]),
        new("cache", "Cache reads", null, "cache", [new("hits"), new("misses")]),
    ];

    /// <summary>The modules' graphs as the status carries them, since the plugin is another process.</summary>
    public static JsonArray Describe(IEnumerable<IStatusSource> sources) =>
        [
            .. from source in sources
            from graph in source.Graphs
            select (JsonNode)
                new JsonObject
                {
                    ["name"] = graph.Name,
                    ["title"] = graph.Title,
                    ["unit"] = graph.Unit,
                    ["section"] = source.Name,
                    ["fields"] = new JsonArray([.. graph.Fields.Select(field => JsonValue.Create(field))]),
                },
        ];

    /// <summary>The answer to <c>config</c>. With no report, it has the core's graphs alone.</summary>
    public static string Config(string application, JsonNode? report)
    {
        var text = new StringBuilder();
        foreach (var graph in GraphsOf(report))
        {
            var title = $"{application}: {graph.Title}".ReplaceLineEndings(" ");
            var unit = graph.Unit?.ReplaceLineEndings(" ") ?? "a ${graph_period}";
            text.Append(Heading(application, graph));
            text.Append(CultureInfo.InvariantCulture, $"graph_title {title}\ngraph_vlabel {unit}\n");
            text.Append("graph_category appserver\ngraph_args --base 1000 --lower-limit 0\n");
            foreach (var (name, _) in graph.Fields)
            {
                var type = graph.Unit is null ? "DERIVE" : "GAUGE";
                text.Append(CultureInfo.InvariantCulture, $"{name}.label {name}\n{name}.type {type}\n{name}.min 0\n");
            }
        }

        return text.ToString();
    }

    /// <summary>The values. With no report each is unknown, which Munin draws as a gap.</summary>
    public static string Values(string application, JsonNode? report)
    {
        var text = new StringBuilder();
        foreach (var graph in GraphsOf(report))
        {
            text.Append(Heading(application, graph));
            foreach (var field in graph.Fields)
            {
                var value = Read(report?[graph.Section], field.Key ?? field.Name)
                    ?.ToString(CultureInfo.InvariantCulture);
                text.Append(CultureInfo.InvariantCulture, $"{field.Name}.value {value ?? "U"}\n");
            }
        }

        return text.ToString();
    }

    private static IEnumerable<Graph> GraphsOf(JsonNode? report) =>
        CoreGraphs.Concat(
            from graph in (report?[GraphsKey] as JsonArray ?? []).OfType<JsonObject>()
            let fields = graph["fields"]!.AsArray().Select(key => new Field(Identifier((string)key!), (string)key!))
            select new Graph(
                (string)graph["name"]!,
                (string)graph["title"]!,
                (string?)graph["unit"],
                (string)graph["section"]!,
                [.. fields]
            )
        );

    private static long? Read(JsonNode? section, string key) =>
        section switch
        {
            JsonArray rows => rows.Sum(row => Read(row, key)),
            JsonObject values when values[key] is JsonValue value && value.TryGetValue(out long number) => number,
            _ => null,
        };

    private static string Heading(string application, Graph graph) =>
        $"multigraph ludo_{Identifier(application)}_{Identifier(graph.Name)}\n";

    private static string Identifier(string text) =>
        string.Concat(text.Select(c => char.IsAsciiLetterOrDigit(c) ? char.ToLowerInvariant(c) : '_'));

    private sealed record Field(string Name, string? Key = null);

    private sealed record Graph(string Name, string Title, string? Unit, string Section, Field[] Fields);
}

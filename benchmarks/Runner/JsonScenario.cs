using System.Diagnostics;
using System.Text;

namespace Benchmarks;

/// <summary>JSON bodies near the size limit, each sent to a fresh process.</summary>
internal static class JsonScenario
{
    private const int Size = 28_000_000;

    private static readonly (string Name, Func<string> Body)[] Workloads =
    [
        ("ignored-numbers", () => Member("other", Filled("1"))),
        ("ignored-objects", () => Member("other", Filled("""{"a":{"b":{}}}"""))),
        ("objects", () => Member("parts", Filled(Member("parts", Array("{}", 1000))))),
        ("numbers", () => Member("numbers", Filled(Array("1", 10_000)))),
        ("words", () => Member("words", Filled(Array($"\"{new string('a', 26)}\"", 10_000)))),
        ("rows", () => Member("parts", Filled(Member("text", $"\"{new string('a', 2800)}\"")))),
        ("text", () => Member("text", $"\"\\n{new string('a', Size)}\"")),
        ("bytes", () => Member("bytes", $"\"{new string('a', Size)}\"")),
        ("deep", () => Enumerable.Range(0, 14).Aggregate(Member("other", Filled("{}")), Nest)),
    ];

    public static async Task Run(Options options)
    {
        Report.Header("body", "MB", "status", "ms", "MB added at the peak", "times the body");
        foreach (var (name, body) in Workloads.Where(workload => options.Wants(workload.Name)))
            await Measure(name, Encoding.UTF8.GetBytes(body()));
    }

    private static async Task Measure(string name, byte[] body)
    {
        using var server = await Server.Start("ludo");
        await Post(server, """{"text":"a","bytes":"","numbers":[[1]],"words":[["a"]],"parts":[{}]}"""u8.ToArray());
        var before = server.Process.WorkingSet64;

        var clock = Stopwatch.StartNew();
        var status = await Post(server, body);
        clock.Stop();

        var added = (double)(server.Process.PeakWorkingSet64 - before);
        Report.Row(
            name,
            $"{body.Length / 1e6:0}",
            $"{status}",
            $"{clock.ElapsedMilliseconds}",
            $"{added / 1e6:0}",
            $"{added / body.Length:0.0}"
        );
    }

    private static async Task<int> Post(Server server, byte[] body)
    {
        using var content = new ByteArrayContent(body) { Headers = { { "Content-Type", "application/json" } } };
        using var reply = await server.Client.PostAsync("/bulk", content);
        return (int)reply.StatusCode;
    }

    private static string Member(string name, string value) => $"{{\"{name}\":{value}}}";

    private static string Nest(string inner, int level) => Member("parts", $"[{inner}]");

    private static string Array(string item, int count) => $"[{string.Join(',', Enumerable.Repeat(item, count))}]";

    private static string Filled(string item) => Array(item, Size / (item.Length + 1));
}

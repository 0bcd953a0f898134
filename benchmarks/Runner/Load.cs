using System.Text;
using System.Text.Json;

namespace Benchmarks;

/// <summary>What one request cost a server, over one run of wrk.</summary>
internal sealed record Cost(double CpuMicroseconds, double AllocatedBytes, double P99Milliseconds);

/// <summary>Loads a server with wrk, which is pinned to the second core.</summary>
internal static class Load
{
    /// <summary>Sends one request, given as its text on the wire, again and again.</summary>
    public static async Task<Cost> Measure(
        Server server,
        string request,
        int pipelined,
        int seconds,
        int connections = 32
    )
    {
        var script = Path.GetTempFileName();
        try
        {
            await File.WriteAllTextAsync(
                script,
                $$"""
                local batch = string.rep("{{string.Concat(
                    Encoding.UTF8.GetBytes(request).Select(b => $"\\{b:000}")
                )}}", {{pipelined}})
                request = function() return batch end
                done = function(summary, latency)
                  local errors = summary.errors
                  io.write(string.format("[%d,%d,%d]", summary.requests, errors.status + errors.connect + errors.read, latency:percentile(99)))
                end
                """
            );
            var allocated = (await server.Usage()).AllocatedBytes;
            var cpu = server.Process.TotalProcessorTime;
            var output = await Server.Run(
                "taskset",
                "-c",
                "1",
                "wrk",
                "-t1",
                $"-c{connections}",
                $"-d{seconds}s",
                "--timeout=30s",
                "-s",
                script,
                server.Address.ToString()
            );
            cpu = server.Process.TotalProcessorTime - cpu;
            allocated = (await server.Usage()).AllocatedBytes - allocated;

            return
                JsonSerializer.Deserialize<double[]>(output[output.LastIndexOf('[')..])
                    is [> 0 and var requests, 0, var p99]
                ? new Cost(cpu.TotalMicroseconds / requests, allocated / requests, p99 / 1000)
                : throw new InvalidOperationException($"{server.Name} failed some requests:\n{output}");
        }
        finally
        {
            File.Delete(script);
        }
    }

    public static string Get(string path) => $"GET {path} HTTP/1.1\r\nHost: localhost\r\n\r\n";

    /// <summary>
    /// Warms the servers up, takes them in turn for several rounds, and prints each one's medians beside the first
    /// one's.
    /// </summary>
    public static async Task<IReadOnlyList<(string Server, double Cpu)>> Compare(
        string workload,
        IReadOnlyList<(Server Server, string Request)> contenders,
        int pipelined,
        Options options,
        int connections = 32
    )
    {
        var (rounds, seconds) = options.IsQuick ? (3, 1) : (15, 1);
        foreach (var (server, request) in contenders)
            await Measure(server, request, pipelined, seconds + 3, connections);
        var costs = contenders.Select(_ => new List<Cost>()).ToList();
        for (var round = 0; round < rounds; round++)
        {
            foreach (var (index, (server, request)) in contenders.Index())
                costs[index].Add(await Measure(server, request, pipelined, seconds, connections));
        }

        foreach (var (index, runs) in costs.Index())
        {
            // A shared machine changes its speed between rounds, so each round is compared with itself.
            var ratios = runs.Zip(costs[0], (own, first) => own.CpuMicroseconds / first.CpuMicroseconds).ToList();
            Report.Row(
                workload,
                $"{pipelined}",
                contenders[index].Server.Name,
                $"{runs.Select(cost => cost.CpuMicroseconds).Median():0.00}",
                $"{ratios.Median():0.00}",
                $"{ratios.Percentile(0.25):0.00} to {ratios.Percentile(0.75):0.00}",
                $"{runs.Select(cost => cost.AllocatedBytes).Median():0}",
                // wrk times a whole batch, and not reliably.
                pipelined > 1
                    ? ""
                    : $"{runs.Select(cost => cost.P99Milliseconds).Median():0.00}"
            );
        }

        return
        [
            .. contenders.Zip(costs, (contender, runs) =>
                (contender.Server.Name, runs.Select(cost => cost.CpuMicroseconds).Median())
            ),
        ];
    }

    public static void Header() =>
        Report.Header(
            "workload",
            "pipelined",
            "server",
            "CPU µs",
            "ratio",
            "its middle half",
            "bytes allocated",
            "p99 ms"
        );
}

using System.Net;
using System.Net.Sockets;
using System.Text;
using Ludo.TestKit;

namespace Benchmarks;

/// <summary>
/// The cluster under orders and browsing, while bad clients go straight to the first node, which nginx would shield
/// from them.
/// </summary>
internal static class SoakScenario
{
    public static async Task Run(Options options)
    {
        await using var cluster = new ShopCluster([await Server.Publish(ClusterScenario.Shop)]);
        await cluster.Start();
        await using var shoppers = new Shoppers(cluster.Address);
        await shoppers.Start(count: 4, pagesPerOrder: 15, TimeSpan.FromMilliseconds(100));
        using var ending = new CancellationTokenSource();
        var head =
            $"HTTP/1.1\r\nHost: {cluster.AddressOf(0).Authority}\r\nOrigin: "
            + $"http://{cluster.AddressOf(0).Authority}\r\nCookie: {shoppers.Cookies}\r\n";
        string[] requests =
        [
            "",
            "GET / HTTP/1.1\r\nHost: half a head",
            $"GET /stock.csv {head}\r\n",
            $"GET /orders {head}\r\n",
            string.Concat(Enumerable.Repeat($"GET /public/stylesheets/shop.css {head}\r\n", 200)),
            $"POST /sign-in {head}Content-Type: application/x-www-form-urlencoded\r\nContent-Length: "
                + $"9000\r\n\r\nemail=half",
            $"POST /orders/new/1 {head}Content-Type: multipart/form-data; boundary=b\r\nContent-Length: 4000000\r\n\r\n"
                + $"--b\r\nContent-Disposition: form-data; name=photo; "
                + $"filename=a.png\r\n\r\n{new string('x', 1_000_000)}",
        ];
        var bad = Task.WhenAll(
            Enumerable
                .Range(0, 140)
                .Select(n => Misbehave(cluster.AddressOf(0).Port, requests[n % requests.Length], ending.Token))
        );

        Report.Header(
            "minute",
            "requests",
            "failed",
            "resident MB",
            "handles",
            "threads",
            "temporary files",
            "active requests"
        );
        for (var minute = 1; minute <= (options.IsQuick ? 2 : 10); minute++)
        {
            await Task.Delay(TimeSpan.FromMinutes(1));
            await Row($"{minute}");
        }

        await ending.CancelAsync();
        await bad;
        await new Faults(cluster, shoppers, 0).Audit();
        await Task.Delay(TimeSpan.FromSeconds(5));
        await Row("at rest");

        async Task Row(string when)
        {
            var status = await cluster.Status(0);
            var files = Directory
                .GetFiles(cluster.Temporary, "*", SearchOption.AllDirectories)
                .Count(file => new FileInfo(file).Length > 0);
            Report.Row(
                when,
                $"{shoppers.Requests}",
                $"{shoppers.Failures.Count}",
                $"{(long)status["memory"]!["residentBytes"]! / 1e6:0}",
                $"{status["memory"]!["handles"]}",
                $"{status["threadPool"]!["threads"]}",
                $"{files}",
                $"{status["requests"]!["active"]}"
            );
        }
    }

    // Sends something, reads nothing, stalls for up to 40 seconds, and then closes or resets the connection.
    private static async Task Misbehave(int port, string request, CancellationToken ending)
    {
        var bytes = Encoding.ASCII.GetBytes(request);
        while (!ending.IsCancellationRequested)
        {
            using var socket = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp)
            {
                ReceiveBufferSize = 4096,
            };
            socket.LingerState = new LingerOption(enable: Random.Shared.Next(2) == 0, seconds: 0);
            await socket.ConnectAsync(IPAddress.Loopback, port, CancellationToken.None);
            var sending = socket.SendAsync(bytes, SocketFlags.None, ending).AsTask();
            await Task.WhenAll(sending, Task.Delay(Random.Shared.Next(40_000), ending))
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }
}

using System.Diagnostics;
using Ludo.TestKit;

namespace Benchmarks;

/// <summary>Two published shops under load, through each fault in turn. It fails if a promise is broken.</summary>
internal static class ClusterScenario
{
    public const string Shop = "../../samples/shop/Shop.csproj";

    public static async Task Run(Options options)
    {
        await using var cluster = new ShopCluster([await Server.Publish(Shop)]);
        await cluster.Start();
        await using var shoppers = new Shoppers(cluster.Address);
        await shoppers.Start(count: 16, pagesPerOrder: 15, TimeSpan.FromMilliseconds(50));
        var faults = new Faults(cluster, shoppers, ordersBetween: options.IsQuick ? 10 : 50);

        Report.Header("event", "seconds", "requests", "failed", "orders confirmed");
        await Step("two rolling restarts", mayFail: false, faults.RollingRestart, faults.RollingRestart);
        await Step("Redis killed and started", mayFail: false, faults.RestartRedis, faults.BothTakeOrders);
        await Step("the SMTP server down", mayFail: false, faults.StopSmtp, faults.BothTakeOrders);
        await Step("kill -9 of a node", mayFail: true, faults.KillNode);
        await Step("PostgreSQL crashed and started", mayFail: true, faults.RestartPostgres);
        var repeated = await faults.Audit();
        Console.WriteLine(
            $"\nEach of the {shoppers.Confirmed.Count} confirmed orders exists once and has its mail. "
                + $"Mails sent twice: {repeated}."
        );

        async Task Step(string name, bool mayFail, params Func<Task>[] parts)
        {
            var clock = Stopwatch.StartNew();
            var requests = shoppers.Requests;
            var failed = shoppers.Failures.Count;
            var orders = shoppers.Confirmed.Count;
            foreach (var part in parts)
                await part();
            var failures = shoppers.Failures.Skip(failed).ToList();
            Report.Row(
                name,
                $"{clock.Elapsed.TotalSeconds:0}",
                $"{shoppers.Requests - requests}",
                $"{failures.Count}",
                $"{shoppers.Confirmed.Count - orders}"
            );
            if (failures.Count > 0 && !mayFail)
                throw new InvalidOperationException(string.Join('\n', failures));
        }
    }
}

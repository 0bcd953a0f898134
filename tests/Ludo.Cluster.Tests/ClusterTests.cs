namespace Ludo.Cluster.Tests;

/// <summary>The short form of <c>benchmarks/run cluster</c>.</summary>
public sealed class ClusterTests
{
    [Fact]
    public async Task Two_shops_lose_no_order_and_no_mail_through_restarts_and_faults()
    {
        await using var cluster = new ShopCluster([
            "dotnet",
            Path.Combine(Repository.Root, "samples/shop/bin/Debug/net10.0/Shop.dll"),
        ]);
        await cluster.Start();
        await using var shoppers = new Shoppers(cluster.Address);
        await shoppers.Start(count: 3, pagesPerOrder: 4, TimeSpan.FromMilliseconds(80));
        var faults = new Faults(cluster, shoppers, ordersBetween: 1);

        await faults.RollingRestart();
        await faults.RestartRedis();
        await faults.StopSmtp();
        Assert.Empty(shoppers.Failures);
        var pool = (await cluster.Status(0))["pools"]![0]!;
        Assert.InRange((int)pool["used"]! + (int)pool["idle"]!, 1, (int)pool["max"]!);

        await faults.KillNode();
        await faults.RestartPostgres();
        await faults.Audit();
    }
}

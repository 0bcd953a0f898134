using System.Diagnostics;
using System.Text.Json.Nodes;
using Xunit;

namespace Ludo.TestKit;

/// <summary>
/// What goes wrong in production, done to a cluster under load. Each step ends when the cluster has recovered by
/// itself.
/// </summary>
/// <param name="cluster">The shop.</param>
/// <param name="shoppers">Its load.</param>
/// <param name="ordersBetween">The orders that each node must take before a step counts as over.</param>
public sealed class Faults(ShopCluster cluster, Shoppers shoppers, int ordersBetween)
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

    public async Task RollingRestart()
    {
        for (var node = 0; node < 2; node++)
        {
            await BothTakeOrders();
            await cluster.Node(node).Signal("TERM");
            Assert.Equal(0, await cluster.Node(node).Exit());
            await cluster.StartNode(node);
        }

        await BothTakeOrders();
    }

    public async Task KillNode()
    {
        await Until("a job to be running", async () =>
            (await cluster.Status(0))["jobs"]!.AsArray().Any(job => (int)job!["running"]! > 0)
        );
        await cluster.Node(0).Signal("KILL");
        await cluster.StartNode(0);
        await BothTakeOrders();
    }

    public async Task RestartPostgres()
    {
        var before = shoppers.Failures.Count;
        await cluster.Postgres.Restart(() =>
            Until("a request to fail", () => Task.FromResult(shoppers.Failures.Count > before))
        );
        await BothTakeOrders();
    }

    public async Task RestartRedis()
    {
        cluster.Redis.Dispose();
        await BothGain("a miss", status => (long)status["cache"]!["misses"]!, 1);
        await cluster.Redis.Start();
        await BothGain("a hit", status => (long)status["cache"]!["hits"]!, 1);
    }

    public async Task StopSmtp()
    {
        cluster.KillSmtp();
        var before = await FailedMails();
        await Until("mail to fail", async () => await FailedMails() > before);
        await BothTakeOrders();
        await cluster.StartSmtp();

        async Task<long> FailedMails() =>
            Figure(await cluster.Status(0), "jobs", "SendConfirmation", "failures")
            + Figure(await cluster.Status(1), "jobs", "SendConfirmation", "failures");
    }

    /// <summary>
    /// Ends the load, and checks that each confirmed order exists once and that each order gets its mail. It gives the
    /// mails sent twice.
    /// </summary>
    public async Task<int> Audit()
    {
        await shoppers.Stop();
        var stored = (await cluster.Query("""SELECT "Name", "Id" FROM "Orders" """))
            .Select(row => row.Split('|'))
            .ToLookup(row => row[0], row => row[1]);
        Assert.NotEmpty(shoppers.Confirmed);
        Assert.All(shoppers.Confirmed, order => Assert.Equal([$"{order.Value}"], stored[order.Key]));
        Assert.All(stored, same => Assert.Single(same));

        var wanted = stored.Select(order => $"Order {order.Single()}").ToHashSet();
        await Until("every mail", () => Task.FromResult(wanted.IsSubsetOf(cluster.Subjects())));
        Assert.Empty(cluster.Subjects().Except(wanted));
        return cluster.Subjects().Count() - wanted.Count;
    }

    public Task BothTakeOrders() =>
        BothGain(
            "orders",
            status =>
                Figure(status, "actions", "Orders.Create", "count")
                - Figure(status, "actions", "Orders.Create", "errors"),
            ordersBetween
        );

    private static long Figure(JsonNode status, string table, string name, string key) =>
        (long?)status[table]!.AsArray().FirstOrDefault(row => (string)row!["name"]! == name)?[key] ?? 0;

    private static async Task Until(string what, Func<Task<bool>> isSo)
    {
        for (var clock = Stopwatch.StartNew(); !await isSo(); await Task.Delay(100))
            Assert.True(clock.Elapsed < Patience, $"Waited in vain for {what}.");
    }

    private Task BothGain(string what, Func<JsonNode, long> figure, int gain) =>
        Task.WhenAll(
            Enumerable
                .Range(0, 2)
                .Select(async node =>
                {
                    var before = figure(await cluster.Status(node));
                    await Until($"{what} on node {node}", async () =>
                        figure(await cluster.Status(node)) >= before + gain
                    );
                })
        );
}

namespace Ludo.Samples.Tests;

public sealed class DatabaseTests(PostgresServer postgres) : IClassFixture<PostgresServer>
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Two_shops_on_one_database_share_accounts_and_sessions_and_never_sell_more_than_there_is(
        bool onPostgres
    )
    {
        using var scratch = new ScratchFolder();
        var shared = new TestOptions
        {
            Settings = { ["db.url"] = await NewDatabase(onPostgres, scratch), ["test.freshDatabases"] = "false" },
        };
        await using var one = await TestApp.Start<ShopModule>(shared);
        await using var other = await TestApp.Start<ShopModule>(shared);
        one.Client.FollowsRedirects = other.Client.FollowsRedirects = false;

        Assert.Equal(
            302,
            (
                await one.Client.Post(
                    "/accounts",
                    new() { ["email"] = "Ada@example.org", ["password"] = "long enough" }
                )
            ).Status
        );
        Assert.Equal(
            422,
            (
                await other.Client.Post(
                    "/accounts",
                    new() { ["email"] = "ada@example.org", ["password"] = "another one" }
                )
            ).Status
        );
        Assert.Equal(
            302,
            (
                await other.Client.Post(
                    "/sign-in",
                    new() { ["email"] = "ADA@example.org", ["password"] = "long enough" }
                )
            ).Status
        );
        other.Client.Cookies.Add(one.Client.Cookies.GetAllCookies());

        // There are three matcha bowls.
        var orders = await Task.WhenAll(
            Enumerable
                .Range(0, 10)
                .Select(turn =>
                    (turn % 2 == 0 ? one : other).Client.Post(
                        "/orders/new/8",
                        new()
                        {
                            ["name"] = "Ada",
                            ["count"] = 1,
                            ["delivery"] = "Post",
                        }
                    )
                )
        );
        Assert.Equal(
            [.. Enumerable.Repeat(302, 3), .. Enumerable.Repeat(422, 7)],
            orders.Select(order => order.Status).Order()
        );
        Assert.Equal(
            3,
            System.Text.RegularExpressions.Regex.Count((await one.Client.Get("/orders")).Text, "× Matcha bowl")
        );
    }

    [Fact]
    public async Task A_fresh_context_sees_a_change_to_a_row_that_the_test_has_read()
    {
        await using var app = await TestApp.Start<ShopModule>(new TestOptions { Fixtures = ["last-tin.yml"] });
        var before = await app.GetFresh<ShopDb>().Products.SingleAsync();

        await app.Get<ShopDb>()
            .Products.ExecuteUpdateAsync(set => set.SetProperty(each => each.Stock, each => each.Stock + 1));

        Assert.Equal(before.Stock + 1, (await app.GetFresh<ShopDb>().Products.SingleAsync()).Stock);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Each_test_has_a_database_of_its_own_and_leaves_the_one_in_the_conf_alone(bool onPostgres)
    {
        using var scratch = new ScratchFolder();
        var options = new TestOptions
        {
            Settings = { ["db.url"] = await NewDatabase(onPostgres, scratch) },
            Fixtures = ["last-tin.yml"],
        };
        await using var other = await TestApp.Start<ShopModule>(options);
        await using (var one = await TestApp.Start<ShopModule>(options))
        {
            Assert.Equal(1, await one.Get<ShopDb>().Products.ExecuteDeleteAsync());
            Assert.Equal(onPostgres, one.Get<ShopDb>().Database.IsNpgsql());
        }

        Assert.Single(other.Get<ShopDb>().Products);
        Assert.Empty(Directory.GetFiles(scratch.Root));
        if (!onPostgres)
            return;
        var names = other
            .Get<ShopDb>()
            .Database.SqlQueryRaw<string>("SELECT datname::text FROM pg_database WHERE datname LIKE 'ludo_test_%'");
        Assert.Equal([other.Get<ShopDb>().Database.GetDbConnection().Database], names.AsEnumerable());
    }

    private async Task<string> NewDatabase(bool onPostgres, ScratchFolder scratch) =>
        onPostgres ? await postgres.NewDatabase() : "sqlite:" + scratch.PathOf("shop.db");
}

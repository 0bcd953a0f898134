namespace Ludo.Samples.Tests;

public sealed class DatabaseTests(PostgresServer postgres) : IClassFixture<PostgresServer>
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Two_shops_on_one_database_share_accounts_and_never_sell_more_than_there_is(bool onPostgres)
    {
        using var scratch = new ScratchFolder();
        var url = onPostgres ? await postgres.NewDatabase() : "sqlite:" + scratch.PathOf("shop.db");
        using var one = await SampleProcess.Start("Shop", $"--db.url={url}");
        using var other = await SampleProcess.Start("Shop", $"--db.url={url}");
        using var client = new HttpClient(new SocketsHttpHandler { UseProxy = false, AllowAutoRedirect = false });
        client.DefaultRequestHeaders.Add("Sec-Fetch-Site", "same-origin");
        async Task<int> Post(SampleProcess shop, string path, string form)
        {
            using var reply = await client.PostAsync(shop.Url(path), new StringContent(form, null, "application/x-www-form-urlencoded"));
            return (int)reply.StatusCode;
        }

        Assert.Equal(302, await Post(one, "/accounts", "email=Ada@example.org&password=long+enough"));
        Assert.Equal(422, await Post(other, "/accounts", "email=ada@example.org&password=another+one"));
        Assert.Equal(302, await Post(other, "/sign-in", "email=ADA@example.org&password=long+enough"));

        // There are three matcha bowls.
        var orders = Enumerable.Range(0, 10).Select(turn => Post(turn % 2 == 0 ? one : other, "/orders/new/8", "name=Ada&count=1&delivery=Post"));
        Assert.Equal([.. Enumerable.Repeat(302, 3), .. Enumerable.Repeat(422, 7)], (await Task.WhenAll(orders)).Order());
        Assert.Equal(3, System.Text.RegularExpressions.Regex.Count(await client.GetStringAsync(one.Url("/orders")), "× Matcha bowl"));
    }
}

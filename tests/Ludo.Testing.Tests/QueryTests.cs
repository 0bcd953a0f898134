namespace Ludo.Testing.Tests;

public sealed class QueryTests
{
    [Fact]
    public async Task A_response_has_the_queries_from_before_and_after_a_redirect()
    {
        await using var app = await Site.Start();

        Assert.Equal(["write", "read written"], (await app.Client.Post("/store/write")).Queries);
        Assert.Empty((await app.Client.Get("/who")).Queries);
    }

    [Fact]
    public async Task Parallel_requests_each_have_their_own_queries()
    {
        await using var app = await Site.Start();

        var responses = await Task.WhenAll(
            Enumerable
                .Range(0, 20)
                .Select(n => (n % 2 == 0 ? app.Client : app.NewClient()).Get($"/store/read?name={n}&times={n}"))
        );

        Assert.All(responses, (response, n) => Assert.Equal(Enumerable.Repeat($"read {n}", n), response.Queries));
    }

    [Fact]
    public async Task A_query_after_the_response_was_sent_counts()
    {
        await using var app = await Site.Start();

        var response = await app.Client.Get("/store/read?name=a&audited=true");
        await app.Clock.Pass("1s");

        Assert.Equal(["read a", "audit"], response.Queries);
    }

    [Fact]
    public async Task The_application_sees_no_header_of_the_recording()
    {
        await using var app = await Site.Start();

        Assert.Equal("Host", (await app.Client.Get("/store/read?name=a")).Text);
    }
}

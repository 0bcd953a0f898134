using System.Collections.Concurrent;
using System.Globalization;
using System.Net;
using Xunit;

namespace Ludo.TestKit;

/// <summary>Customers who browse and order without pause, through one session that any node must accept.</summary>
public sealed class Shoppers(Uri shop) : IAsyncDisposable
{
    private readonly HttpClient client = new(new SocketsHttpHandler { UseProxy = false, AllowAutoRedirect = false })
    {
        BaseAddress = shop,
        DefaultRequestHeaders = { { "Origin", shop.GetLeftPart(UriPartial.Authority) } },
    };

    private readonly CancellationTokenSource closing = new();
    private Task shopping = Task.CompletedTask;
    private int requests;

    /// <summary>
    /// The number of each order that the shop has confirmed, by the name on it, which no two attempts share.
    /// </summary>
    public ConcurrentDictionary<string, long> Confirmed { get; } = new();

    /// <summary>What came of each request that failed.</summary>
    public ConcurrentQueue<string> Failures { get; } = new();

    public int Requests => requests;

    /// <summary>The <c>Cookie</c> header of their session.</summary>
    public string Cookies { get; private set; } = "";

    /// <summary>Starts them. Each asks for some pages between two orders, and pauses after each request.</summary>
    public async Task Start(int count, int pagesPerOrder, TimeSpan pause)
    {
        using var signedIn = await client.PostAsync(
            "/accounts",
            Form(("email", "ada@example.org"), ("password", "a long password"))
        );
        Assert.Equal(HttpStatusCode.Found, signedIn.StatusCode);
        Cookies = string.Join("; ", signedIn.Headers.GetValues("Set-Cookie").Select(cookie => cookie.Split(';')[0]));
        shopping = Task.WhenAll(
            Enumerable
                .Range(0, count)
                .Select(async _ =>
                {
                    for (var turn = 0; !closing.IsCancellationRequested; turn++)
                    {
                        string[] pages = ["/", "/sitemap.txt", "/search?q=tea"];
                        if (turn % (pagesPerOrder + 1) == 0)
                            await Order();
                        else
                            await Send(new HttpRequestMessage(HttpMethod.Get, pages[turn % pages.Length]));
                        await Task.Delay(pause);
                    }
                })
        );
    }

    public async Task Stop()
    {
        await closing.CancelAsync();
        await shopping;
    }

    public async ValueTask DisposeAsync()
    {
        await Stop();
        client.Dispose();
        closing.Dispose();
    }

    private static FormUrlEncodedContent Form(params (string Name, string Value)[] fields) =>
        new(fields.ToDictionary());

    private async Task Order()
    {
        var name = Guid.NewGuid().ToString("N");
        var form = Form(("name", name), ("count", "1"), ("delivery", "Post"));
        if (
            await Send(
                new HttpRequestMessage(HttpMethod.Post, $"/orders/new/{Random.Shared.Next(1, 9)}") { Content = form }
            )
            is not { } order
        )
            return;
        Confirmed[name] = long.Parse(order.Split('/')[^1], CultureInfo.InvariantCulture);
        await Send(new HttpRequestMessage(HttpMethod.Get, order));
    }

    // Gives the address that it redirects to, if it does.
    private async Task<string?> Send(HttpRequestMessage request)
    {
        Interlocked.Increment(ref requests);
        try
        {
            using var reply = await client.SendAsync(request);
            if (reply.StatusCode == (request.Method == HttpMethod.Post ? HttpStatusCode.Found : HttpStatusCode.OK))
                return reply.Headers.Location?.ToString();
            Failures.Enqueue($"{request.Method} {request.RequestUri}: {(int)reply.StatusCode}");
        }
        catch (HttpRequestException failure)
        {
            Failures.Enqueue($"{request.Method} {request.RequestUri}: {failure.Message}");
        }

        return null;
    }
}

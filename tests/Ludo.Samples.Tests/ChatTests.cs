using System.Net;
using System.Net.Sockets;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace Ludo.Samples.Tests;

public sealed class ChatTests(Browser browser)
{
    [Theory]
    [InlineData("Refresh")]
    [InlineData("Long polling")]
    [InlineData("Server-sent events")]
    [InlineData("WebSocket")]
    public async Task Two_pages_chat_and_see_each_other_come_and_go(string transport)
    {
        await using var chat = await TestApp.Start<ChatModule>(new() { RealPort = true, RealTime = true });
        var one = await Join(chat.Address, "one", transport);
        await Say(one, "early");
        await Expect(Lines(one)).ToHaveCountAsync(2);

        var two = await Join(chat.Address, "two", transport);
        await Say(two, "<b>crème</b> & 🍵");
        string[] expected = ["one joined", "one early", "two joined", "two <b>crème</b> & 🍵"];
        await Expect(Lines(two)).ToHaveTextAsync(expected);
        await two.GetByText("Leave").ClickAsync();

        await Expect(Lines(one)).ToHaveTextAsync([.. expected, "two left"]);
        Assert.DoesNotContain(chat.Log, entry => entry.Exception is not null);
        await Task.WhenAll(one.CloseAsync(), two.CloseAsync());
    }

    [Fact]
    public async Task Every_transport_hears_the_others_and_loses_nothing_while_its_connection_is_down()
    {
        await using var chat = await TestApp.Start<ChatModule>(new() { RealPort = true, RealTime = true });
        await using var relay = new Relay(chat.Address.Port);
        var speaker = await Join(chat.Address, "speaker", "Refresh");
        IPage[] listeners =
        [
            await Join(relay.Address, "a", "Long polling"),
            await Join(relay.Address, "b", "Server-sent events"),
            await Join(relay.Address, "c", "WebSocket"),
        ];
        foreach (var (index, page) in listeners.Index())
        {
            await Say(page, "hello");
            await Expect(Said(page)).ToHaveCountAsync(index + 1);
        }

        relay.IsDown = true;
        foreach (var page in listeners)
            await Expect(page.Locator("#state")).ToHaveClassAsync("off");
        await Say(speaker, "while you were away");
        await Expect(Said(speaker)).ToHaveCountAsync(4);
        relay.IsDown = false;

        foreach (var page in listeners)
            await Expect(Said(page)).ToHaveTextAsync(["a hello", "b hello", "c hello", "speaker while you were away"]);
    }

    [Fact]
    public async Task A_client_that_is_not_dotnet_talks_to_the_echo_and_is_closed_in_good_order()
    {
        await using var chat = await TestApp.Start<ChatModule>(new() { RealPort = true, RealTime = true });
        var page = await browser.NewPage();
        await page.GotoAsync(chat.Url("/"));

        var heard = await page.EvaluateAsync<string[]>(
            """
            new Promise(done => {
              const heard = [], socket = new WebSocket(`ws://${location.host}/echo`);
              socket.onopen = () => ['é'.repeat(200000), '', 'quit'].forEach(text => socket.send(text));
              socket.onmessage = event => heard.push(event.data.length > 99 ? `${event.data.length}` : event.data);
              socket.onclose = event => done([...heard, `${event.code} ${event.wasClean}`]);
            })
            """
        );

        Assert.Equal(["200006", "Echo: ", "Bye!", "1000 true"], heard);
    }

    private static ILocator Lines(IPage page) => Find(page, "#lines li");

    private static ILocator Said(IPage page) => Find(page, "#lines .say");

    private static ILocator Find(IPage page, string selector) =>
        page.Url.Contains("/Refresh", StringComparison.Ordinal)
            ? page.FrameLocator("iframe").Locator(selector)
            : page.Locator(selector);

    private static async Task Say(IPage page, string text)
    {
        await page.GetByLabel("Message", new() { Exact = true }).FillAsync(text);
        await page.GetByText("Send").ClickAsync();
    }

    private async Task<IPage> Join(Uri address, string user, string transport)
    {
        var page = await browser.NewPage();
        await page.GotoAsync(address.AbsoluteUri);
        await page.GetByLabel("Your name").FillAsync(user);
        await page.GetByText(transport, new() { Exact = true }).ClickAsync();
        await page.WaitForURLAsync("**/room/*");
        return page;
    }

    /// <summary>A TCP relay on loopback that can cut every connection through it.</summary>
    private sealed class Relay : IAsyncDisposable
    {
        private readonly TcpListener listener = new(IPAddress.Loopback, 0);
        private readonly List<TcpClient> open = [];
        private readonly Task accepting;

        public Relay(int port)
        {
            listener.Start();
            accepting = Accept(port);
        }

        public Uri Address => new($"http://{listener.LocalEndpoint}");

        public bool IsDown
        {
            get;
            set
            {
                lock (open)
                {
                    field = value;
                    open.ForEach(client => client.Dispose());
                }
            }
        }

        public async ValueTask DisposeAsync()
        {
            IsDown = true;
            listener.Dispose();
            await accepting.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        private async Task Accept(int port)
        {
            while (true)
                _ = Carry(await listener.AcceptTcpClientAsync(), port);
        }

        private async Task Carry(TcpClient near, int port)
        {
            using var client = near;
            using var far = new TcpClient();
            lock (open)
            {
                if (IsDown)
                    return;
                open.Add(near);
            }

            await far.ConnectAsync(IPAddress.Loopback, port);
            await Task.WhenAny(
                near.GetStream().CopyToAsync(far.GetStream()),
                far.GetStream().CopyToAsync(near.GetStream())
            );
        }
    }
}

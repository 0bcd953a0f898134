namespace Chat.Tests;

public sealed class RoomTests
{
    [Fact]
    public async Task What_is_said_on_a_page_reaches_a_socket_and_the_other_way_round()
    {
        await using var app = await TestApp.Start<ChatModule>();
        var room = await (await app.Client.Get("/")).Submit(
            new() { ["user"] = "ada" },
            button: "Refresh no script at all"
        );
        var socket = await app.NewClient().OpenSocket("/listen/socket?user=bob&after=0");

        await room.Submit(new() { ["text"] = "hello" });
        Assert.Equal(new Line("join", "ada", "joined"), (await socket.NextJson<StreamEvent<Line>>()).Data);
        Assert.Equal(new Line("say", "ada", "hello"), (await socket.NextJson<StreamEvent<Line>>()).Data);
        await socket.Send("<b>hi</b>");
        await socket.NextText();

        Assert.Equal(
            ["ada joined", "ada hello", "bob <b>hi</b>"],
            (await app.Client.Get("/listen/refresh?user=ada")).Texts("#lines li")
        );
    }

    [Fact]
    public async Task A_poll_with_no_news_is_answered_after_a_while()
    {
        await using var app = await TestApp.Start<ChatModule>();

        var poll = app.Client.Get("/listen/poll?after=0");
        await app.Clock.Pass("25s");

        Assert.Equal("[]", (await poll).Text);
    }
}

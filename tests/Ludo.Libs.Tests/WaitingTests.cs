namespace Ludo.Libs.Tests;

public sealed class WaitingTests : IAsyncLifetime
{
    private readonly TestClock clock = new();
    private readonly TaskCompletionSource arrived = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private LibsApp app = null!;

    [Fact]
    public async Task A_server_that_says_nothing_is_given_up_after_a_minute()
    {
        await using var server = await LoopbackServer.Start(Hang);
        var call = app.WS.Url(server.Url + "/slow?key=s3cret").Get();
        await arrived.Task;

        clock.Advance(TimeSpan.FromMinutes(1));

        Assert.Equal(
            $"{server.Url}/slow did not respond within 1mn (ws.timeout, or WithTimeout).",
            (await Assert.ThrowsAsync<TimeoutException>(() => call)).Message
        );
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_body_that_stalls_is_given_up_but_the_callers_own_time_does_not_count(bool isStreamed)
    {
        await using var server = await LoopbackServer.Start(async http =>
        {
            await http.Response.StartAsync();
            await http.Response.Body.FlushAsync();
            await Hang(http);
        });
        using var reply = await app.WS.Url(server.Url).WithTimeout("5s").Get();
        clock.Advance(TimeSpan.FromHours(1));

        Task reading = isStreamed ? (await reply.ReadStream()).ReadAsync(new byte[1]).AsTask() : reply.ReadString();
        Assert.False(reading.IsCompleted);
        clock.Advance(TimeSpan.FromSeconds(5));

        await Assert.ThrowsAsync<TimeoutException>(() => reading);
    }

    [Fact]
    public async Task A_caller_who_gives_up_gets_a_cancellation_and_no_time_out()
    {
        await using var server = await LoopbackServer.Start(Hang);
        using var caller = new CancellationTokenSource();
        var call = app.WS.Url(server.Url).Get(caller.Token);
        await arrived.Task;

        await caller.CancelAsync();

        Assert.Equal(
            caller.Token,
            (await Assert.ThrowsAsync<OperationCanceledException>(() => call)).CancellationToken
        );
    }

    [Theory]
    [InlineData("GET", 0, null, "503", "503 after 1")]
    [InlineData("GET", 3, null, "503 429 200", "200 after 3")]
    [InlineData("PUT", 1, null, "0 200", "200 after 2")]
    [InlineData("GET", 2, null, "500 500 500", "500 after 3")]
    [InlineData("GET", 2, null, "404", "404 after 1")]
    [InlineData("POST", 2, null, "503", "503 after 1")]
    [InlineData("POST", 2, "order-7", "503 200", "200 after 2")]
    public async Task Only_what_is_safe_to_repeat_is_tried_again_and_only_when_asked(
        string method,
        int retries,
        string? key,
        string statuses,
        string outcome
    )
    {
        List<string> bodies = [];
        await using var server = await LoopbackServer.Start(async http =>
        {
            bodies.Add(await IO.ReadString(http.Request.Body));
            if (statuses.Split(' ')[bodies.Count - 1] is not "0" and var status)
                http.Response.StatusCode = int.Parse(status, null);
            else
                http.Abort();
        });
        var request = app
            .WS.Url(server.Url)
            .WithRetries(retries)
            .WithBody(() => new MemoryStream("body"u8.ToArray()), "text/plain");

        var call = (key is null ? request : request.WithHeader("Idempotency-Key", key)).Send(new HttpMethod(method));
        for (var timer = clock.NextTimer(); await Task.WhenAny(call, timer) == timer; timer = clock.NextTimer())
        {
            if (await timer is { Ticks: > 0, TotalSeconds: <= 5 } pause)
                clock.Advance(pause);
        }

        using var reply = await call;
        Assert.Equal(outcome, $"{reply.Status} after {bodies.Count}");
        Assert.All(bodies, body => Assert.Equal("body", body));
    }

    [Fact]
    public async Task Retry_after_is_obeyed_unless_it_is_past_the_time_out()
    {
        var asked = new Queue<string>(["7", "600"]);
        await using var server = await LoopbackServer.Start(http =>
        {
            (http.Response.StatusCode, http.Response.Headers.RetryAfter) = (429, asked.Dequeue());
            return Task.CompletedTask;
        });

        var call = app.WS.Url(server.Url).WithRetries(5).Get();
        await clock.Pass("7s");

        using var reply = await call;
        Assert.Equal((429, "600"), (reply.Status, $"{reply.Headers.RetryAfter}"));
    }

    public async ValueTask InitializeAsync() => app = await LibsApp.Start([], clock);

    public ValueTask DisposeAsync() => app.DisposeAsync();

    private Task Hang(HttpContext http)
    {
        arrived.TrySetResult();
        return Task.Delay(Timeout.Infinite, http.RequestAborted);
    }
}

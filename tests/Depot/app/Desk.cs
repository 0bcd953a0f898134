public sealed record Line(string Name, Line? Next);

public sealed class Desk(ILogger<Desk> log, IJobs jobs, ICache cache, IStreams streams, IApplicationLifecycle lifecycle)
    : Controller
{
    public IResult Hello(string name)
    {
        log.LogInformation("Greeting {Name}", name);
        log.LogDebug("In detail");
        return Views.Hello(name);
    }

    public IResult Fail() => throw new InvalidOperationException("The password is swordfish.");

    /// <summary>Work that lasts until a file is there.</summary>
    public async Task<IResult> Slow(string gate, bool hookHangs)
    {
        _ = jobs.Now(new Gated(gate));
        lifecycle.AddStopHook(() =>
            hookHangs ? Task.Delay(Timeout.Infinite) : Console.Out.WriteLineAsync("The hook ran")
        );
        log.LogInformation("Working");
        await Gated.Opened(gate);
        return Text("done");
    }

    public IResult Suspended()
    {
        log.LogInformation("Suspending");
        return Suspend("1h");
    }

    public async Task Chunks()
    {
        await WriteChunk("first\n");
        await Delay("1h");
    }

    public async Task<IResult> Errands(string url)
    {
        using var client = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        await cache.GetOrCreate(url, () => client.GetStringAsync(url));
        await jobs.Now(new Post()).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return Ok();
    }

    public IResult Lines(List<Line> lines) => Text($"{lines.Count}");

    public IResult Upload(Upload file) => Text($"{file.Length}");

    public IResult Remember(string text)
    {
        Session["text"] = text;
        return Ok();
    }

    public async Task<IResult> Publish(int count)
    {
        for (var n = 0; n < count; n++)
            await streams.Get<string>("room").Publish(new string('x', 2000));
        return Ok();
    }
}

public sealed class Sockets(IStreams streams) : WebSocketController
{
    public async Task Echo()
    {
        await foreach (var next in Inbound)
        {
            if (next is TextFrame(var text))
                await Outbound.Send(text);
        }
    }

    public Task Room() => Outbound.Forward(streams.Get<string>("room").Subscribe(0));
}

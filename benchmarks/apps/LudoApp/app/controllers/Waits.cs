using System.Diagnostics;

/// <summary>The workloads that wait or stream.</summary>
public sealed class Waits : Controller
{
    public IResult Suspended() => IsNew ? Suspend("1h") : Ok();

    public async Task Stream(int megabytes)
    {
        var piece = new byte[50_000];
        for (var i = 0; i < megabytes * 20; i++)
            await WriteChunk(piece);
    }
}

/// <summary>Publishes to the sockets of the room.</summary>
public sealed class Notices(IStreams streams) : Controller
{
    public async Task<IResult> Publish(int first, int count)
    {
        for (var n = first; n < first + count; n++)
            await streams.Get<Notice>("room").Publish(new Notice(n, Stopwatch.GetTimestamp()));
        return Ok();
    }
}

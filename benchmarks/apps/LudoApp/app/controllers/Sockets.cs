/// <summary>Sends back each text.</summary>
public sealed class Sockets : WebSocketController
{
    public async Task Echo()
    {
        await foreach (var next in Inbound)
        {
            if (next is TextFrame(var text))
                await Outbound.Send(text);
        }
    }
}

/// <summary>Hears the room.</summary>
public sealed class Listeners(IStreams streams) : WebSocketController
{
    public Task Room() => Outbound.Forward(streams.Get<Notice>("room").Subscribe(0));
}

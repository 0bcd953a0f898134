/// <summary>The room over a WebSocket, and an echo.</summary>
[With<Named>]
public sealed class Sockets(Room room) : WebSocketController
{
    public async Task Talk(string user, long after)
    {
        var forwarding = Outbound.Forward(room.Lines.Subscribe(after));
        await foreach (var next in Inbound)
        {
            if (next is TextFrame(var text) && Room.IsMessage(text))
                await room.Say(user, text);
        }

        await forwarding;
    }

    public async Task Echo()
    {
        await foreach (var next in Inbound)
        {
            switch (next)
            {
                case TextFrame("quit"):
                    await Outbound.Send("Bye!");
                    return;
                case TextFrame(var text):
                    await Outbound.Send($"Echo: {text}");
                    break;
            }
        }
    }
}

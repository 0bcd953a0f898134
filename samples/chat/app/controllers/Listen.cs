/// <summary>Three ways to hear the room over plain HTTP.</summary>
public sealed class Listen(Room room) : Controller
{
    public async Task<IResult> Refresh(string user) => Views.Pages.Refresh(user, await room.History());

    public async Task<IResult> Poll(long after)
    {
        // Proxies close a request that is silent for long, so it is answered after a while in any case.
        var lines = await Promise.WaitEither(room.Lines.Next(after, Aborted), Delay("25s"));
        return Json(lines.GetOrElse([]));
    }

    public IResult Follow(long after) => Events(room.Lines.Subscribe(LastEventId ?? after));
}

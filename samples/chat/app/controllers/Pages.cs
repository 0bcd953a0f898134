/// <summary>The pages, and what visitors do on them. A name is only a label here: nobody signs in.</summary>
[With<Named>]
public sealed class Pages(Room room) : Controller
{
    public IResult Index() => Views.Pages.Index();

    public async Task<IResult> Join(string user, Transport transport)
    {
        await room.Join(user);
        return Redirect(Routes.Pages.Chat(transport, user));
    }

    public async Task<IResult> Chat(Transport transport, string user) =>
        Views.Pages.Chat(transport, user, await room.History());

    public async Task<IResult> Say(string user, string text, Transport transport)
    {
        if (!Room.IsMessage(text))
            return BadRequest("A message has 1 to 500 characters.");
        await room.Say(user, text);
        return transport == Transport.Refresh ? Redirect(Routes.Pages.Chat(transport, user)) : NoContent();
    }

    public async Task<IResult> Leave(string user)
    {
        await room.Leave(user);
        return Redirect(Routes.Pages.Index());
    }
}

/// <summary>Refuses a bad name, on a page and before a socket is opened alike.</summary>
public sealed class Named : BaseController
{
    [Before]
    public IResult? CheckName(string? user) =>
        user is null || Room.IsName(user) ? null : BadRequest("A name has 1 to 24 characters.");
}

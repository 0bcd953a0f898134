namespace Tracker;

[With<TeamChooser>]
public sealed class TicketPatches(TrackerDb db) : Controller
{
    public async Task<IResult> Change(int id, Patch<TicketForm> patch)
    {
        if (await db.Tickets.FindAsync(id) is not { } ticket)
            return NotFound();
        var current = await Form<TicketForm>.From(db, ticket);
        var form = await patch.ApplyTo(current.Value);
        return await form.Update(db, ticket) ? NoContent() : BadRequest(form);
    }
}

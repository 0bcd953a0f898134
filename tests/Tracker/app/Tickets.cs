namespace Tracker;

[With<TeamChooser>]
public sealed class Tickets(TrackerDb db) : Controller
{
    public async Task<IResult> Index(string? q, string? sort, int page = 1)
    {
        var tickets = await db
            .Tickets.Include(ticket => ticket.Project)
            .Search(q, ticket => ticket.Title)
            .SortBy(sort, ticket => ticket.Title, ticket => ticket.Project.Name, ticket => ticket.Due)
            .ThenBy(ticket => ticket.Id)
            .ToPage(page);
        return Views.Tickets.Index(tickets);
    }

    public IResult New() => Views.Tickets.Edit(new Form<TicketForm>(), Routes.Tickets.Create());

    public async Task<IResult> Create(Form<TicketForm> form) =>
        await form.Create(db, ticket => ticket.TeamId = db.TeamId) is { } ticket
            ? Redirect(Routes.Tickets.Edit(ticket.Id))
            : Views.Tickets.Edit(form, Routes.Tickets.Create()).WithStatus(422);

    public async Task<IResult> Edit(int id) =>
        await db.Tickets.FindAsync(id) is { } ticket
            ? Views.Tickets.Edit(await Form<TicketForm>.From(db, ticket), Routes.Tickets.Update(id))
            : NotFound();

    public async Task<IResult> Update(int id, Form<TicketForm> form)
    {
        if (await db.Tickets.FindAsync(id) is not { } ticket)
            return NotFound();
        if (await form.Update(db, ticket))
            return Redirect(Routes.Tickets.Index());
        return Views.Tickets.Edit(form, Routes.Tickets.Update(id)).WithStatus(form.IsStale ? 409 : 422);
    }

    public async Task<IResult> Change(int id, Patch<TicketForm> patch)
    {
        if (await db.Tickets.FindAsync(id) is not { } ticket)
            return NotFound();
        var current = await Form<TicketForm>.From(db, ticket);
        var form = await patch.ApplyTo(current.Value);
        return await form.Update(db, ticket) ? Ok() : BadRequest(form);
    }
}

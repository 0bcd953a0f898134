global using Ludo.Data;
global using Microsoft.EntityFrameworkCore;
global using Tracker;

// What the tests need beside the Tracker's own actions.
[With<TeamChooser>]
public sealed class Setup(TrackerDb db, IServiceScopeFactory scopes) : Controller
{
    // A team has two projects and three tags, whose ids start at ten times its own.
    public async Task<IResult> Join(int team)
    {
        Session["team"] = $"{team}";
        db.AddRange(
            ((string[])["Site", "App"]).Select(
                (name, i) =>
                    new Project
                    {
                        Id = team * 10 + i,
                        TeamId = team,
                        Name = name,
                    }
            )
        );
        db.AddRange(
            ((string[])["bug", "idea", "urgent"]).Select(
                (name, i) =>
                    new Tag
                    {
                        Id = team * 10 + i,
                        TeamId = team,
                        Name = name,
                    }
            )
        );
        await db.SaveChangesAsync();
        return Text("joined");
    }

    public async Task<IResult> Ticket(int id)
    {
        var ticket = await db
            .Tickets.Include(each => each.Tags)
            .Include(each => each.Steps)
            .Include(each => each.Project)
            .SingleAsync(each => each.Id == id);
        var tags = ticket.Tags.Select(tag => tag.Name).Order();
        var steps = ticket.Steps.OrderBy(step => step.Position).Select(step => step.Text + (step.Done ? "!" : ""));
        return Text(
            $"{ticket.Title} {ticket.Project.Name} [{string.Join(' ', tags)}] [{string.Join(' ', steps)}] "
                + $"v{ticket.Version}"
        );
    }

    // Another request commits between the form's checks and its saving. The save at the end must find nothing to do.
    public async Task<IResult> Race(int id, string rival, Form<TicketForm> form)
    {
        var ticket = (await db.Tickets.FindAsync(id))!;
        await form.Update(db, ticket, _ => Interfere(id, rival, form.Value));
        return Text(
            $"{string.Join(' ', form.Errors.Select(error => $"{error.Field}: {error}"))} {ticket.Title} "
                + $"{await db.SaveChangesAsync()}"
        );
    }

    // Another request changes or deletes the ticket after this one has read it.
    public async Task<IResult> Remove(int id, string rival)
    {
        var ticket = await db.Tickets.Include(each => each.Steps).SingleAsync(each => each.Id == id);
        var same = db.Tickets.Where(each => each.Id == id);
        if (rival == "edits")
            await same.ExecuteUpdateAsync(set => set.SetProperty(each => each.Version, 7));
        else
            await same.ExecuteDeleteAsync();
        return Text($"{await db.TryDelete(ticket)} {await same.CountAsync()}");
    }

    private void Interfere(int id, string rival, TicketForm value)
    {
        using var scope = scopes.CreateScope();
        scope.ServiceProvider.GetRequiredService<CurrentTeam>().Id = db.TeamId;
        var other = scope.ServiceProvider.GetRequiredService<TrackerDb>();
        if (rival == "takes")
            other.Add(
                new Ticket
                {
                    TeamId = db.TeamId,
                    Title = "Rival",
                    Reference = value.Reference,
                    ProjectId = value.ProjectId,
                }
            );
        else if (rival == "edits")
            other.Tickets.Find(id)!.Version++;
        else
            other.Remove(other.Projects.Find(value.ProjectId)!);
        other.SaveChanges();
    }
}

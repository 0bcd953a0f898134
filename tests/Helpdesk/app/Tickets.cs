using System.Data;
using Microsoft.EntityFrameworkCore;

public sealed class Tickets(HelpdeskDb db, CurrentTeam team, ITransactions transactions, ICache cache)
    : TeamController(team)
{
    public async Task<IResult> Index(string? q, int page = 1)
    {
        var tickets = await db
            .Tickets.Search(q, ticket => ticket.Title, ticket => ticket.Project.Name)
            .OrderBy(ticket => ticket.Id)
            .Select(ticket => new
            {
                ticket.Title,
                Project = ticket.Project.Name,
                ticket.Votes,
            })
            .ToPage(page);
        return Json(tickets.Items);
    }

    [Transactional]
    public async Task<IResult> Create(int projectId, string title, int[] tagIds)
    {
        if (await db.Projects.FindAsync(projectId) is not { } project)
            return NotFound();
        var ticket = new Ticket { Project = project, Title = title };
        ticket.Tags.AddRange(await db.Tags.Where(tag => tagIds.Contains(tag.Id)).ToListAsync());
        db.Tickets.Add(ticket);
        await db.SaveChangesAsync();

        await transactions.AfterCommit(async () => await cache.Delete($"board/{projectId}"));
        return Json(ticket.Id);
    }

    public async Task<IResult> Update(int id, string title, int version)
    {
        if (await db.Tickets.FindAsync(id) is not { } ticket)
            return NotFound();

        // The row must still have the version that the visitor's form was made from.
        db.Entry(ticket).Property(each => each.Version).OriginalValue = version;
        ticket.Version = version + 1;
        ticket.Title = title;
        try
        {
            await db.SaveChangesAsync();
        }
        catch (ConcurrencyViolationException)
        {
            return Text("Someone else has changed this ticket.").WithStatus(409);
        }

        return Json(ticket.Version);
    }

    public async Task<IResult> Vote(int id)
    {
        var changed = await db
            .Tickets.Where(ticket => ticket.Id == id)
            .ExecuteUpdateAsync(set => set.SetProperty(ticket => ticket.Votes, ticket => ticket.Votes + 1));
        return changed == 0 ? NotFound() : Ok();
    }

    [Transactional(IsolationLevel = IsolationLevel.Serializable)]
    public async Task<IResult> Claim(int id, string name)
    {
        if (await db.Tickets.FindAsync(id) is not { } ticket)
            return NotFound();
        if (await db.Tickets.CountAsync(other => other.Assignee == name) >= 3)
            return Text("You have three tickets already.").WithStatus(409);

        ticket.Assignee = name;
        await db.SaveChangesAsync();
        return Ok();
    }
}

using Microsoft.EntityFrameworkCore;

public sealed class Projects(HelpdeskDb db, CurrentTeam team) : TeamController(team)
{
    public async Task<IResult> Show(int id)
    {
        var project = await db
            .Projects.Include(project => project.Tickets.OrderBy(ticket => ticket.Id))
                .ThenInclude(ticket => ticket.Tags.OrderBy(tag => tag.Id))
            .SingleOrDefaultAsync(project => project.Id == id);
        if (project is null)
            return NotFound();
        return Json(project.Tickets.Select(ticket => new { ticket.Title, Tags = ticket.Tags.Select(tag => tag.Name) }));
    }

    public async Task<IResult> Create(string name)
    {
        var project = new Project { TeamId = db.TeamId!.Value, Name = name };
        db.Projects.Add(project);
        try
        {
            await db.SaveChangesAsync();
        }
        catch (UniqueViolationException taken) when (taken.Properties.Contains(nameof(Project.Name)))
        {
            return Text("Your team has a project of that name.").WithStatus(409);
        }

        return Json(project.Id);
    }

    public async Task<IResult> Delete(int id)
    {
        if (await db.Projects.FindAsync(id) is not { } project)
            return NotFound();
        db.Projects.Remove(project);
        try
        {
            await db.SaveChangesAsync();
        }
        catch (ForeignKeyViolationException)
        {
            return Text("Delete its tickets first.").WithStatus(409);
        }

        return Ok();
    }
}

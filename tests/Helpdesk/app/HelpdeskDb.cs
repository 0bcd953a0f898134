using Microsoft.EntityFrameworkCore;

public sealed class CurrentTeam
{
    public int? Id { get; set; }
}

public sealed class HelpdeskModule() : SimpleModule(Bind<CurrentTeam>().ToSelf().In(ServiceLifetime.Scoped));

public sealed class HelpdeskDb(DbContextOptions<HelpdeskDb> options, CurrentTeam team) : DbContext(options)
{
    public DbSet<Project> Projects => Set<Project>();

    public DbSet<Ticket> Tickets => Set<Ticket>();

    public DbSet<Tag> Tags => Set<Tag>();

    public int? TeamId => team.Id;

    protected override void OnModelCreating(ModelBuilder modelBuilder)
    {
        modelBuilder.Entity<Project>().HasQueryFilter(project => project.TeamId == TeamId);
        modelBuilder.Entity<Ticket>().HasQueryFilter(ticket => ticket.Project.TeamId == TeamId);
    }
}

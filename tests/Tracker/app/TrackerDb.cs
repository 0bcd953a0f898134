namespace Tracker;

public sealed class TrackerDb(DbContextOptions<TrackerDb> options, CurrentTeam team) : DbContext(options)
{
    public DbSet<Ticket> Tickets => Set<Ticket>();

    public DbSet<Project> Projects => Set<Project>();

    public DbSet<Tag> Tags => Set<Tag>();

    public int TeamId => team.Id;

    protected override void OnModelCreating(ModelBuilder modelBuilder)
    {
        modelBuilder.Entity<Ticket>().HasQueryFilter(ticket => ticket.TeamId == TeamId);
        modelBuilder.Entity<Project>().HasQueryFilter(project => project.TeamId == TeamId);
        modelBuilder.Entity<Tag>().HasQueryFilter(tag => tag.TeamId == TeamId);
    }
}

public sealed class CurrentTeam
{
    public int Id { get; set; }
}

public sealed class TrackerModule() : SimpleModule(Bind<CurrentTeam>().ToSelf().In(ServiceLifetime.Scoped));

public sealed class TeamChooser(CurrentTeam team) : Controller
{
    [Before]
    public void Choose() => team.Id = int.TryParse(Session["team"], out var id) ? id : 0;
}

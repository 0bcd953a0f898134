using Microsoft.EntityFrameworkCore;

[Index(nameof(TeamId), nameof(Name), IsUnique = true)]
public sealed class Project
{
    public int Id { get; set; }

    public int TeamId { get; set; }

    [MaxLength(100)]
    public required string Name { get; set; }

    public List<Ticket> Tickets { get; } = [];
}

public sealed class Ticket
{
    public int Id { get; set; }

    public int ProjectId { get; set; }

    [DeleteBehavior(DeleteBehavior.Restrict)]
    public Project Project { get; set; } = null!;

    public List<Tag> Tags { get; } = [];

    public required string Title { get; set; }

    public string? Assignee { get; set; }

    public int Votes { get; set; }

    [ConcurrencyCheck]
    public int Version { get; set; }
}

public sealed class Tag
{
    public int Id { get; set; }

    public required string Name { get; set; }

    public List<Ticket> Tickets { get; } = [];
}

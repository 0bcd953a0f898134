namespace Tracker;

public enum Status
{
    Open,
    InProgress,
    Closed,
}

[Index(nameof(TeamId), nameof(Reference), IsUnique = true)]
public sealed class Ticket
{
    public int Id { get; set; }

    public int TeamId { get; set; }

    public required string Title { get; set; }

    [MaxLength(20)]
    public required string Reference { get; set; }

    public string? Body { get; set; }

    public DateOnly? Due { get; set; }

    public Status Status { get; set; }

    public int ProjectId { get; set; }

    public Project Project { get; set; } = null!;

    public List<Tag> Tags { get; } = [];

    public List<TicketStep> Steps { get; } = [];

    [ConcurrencyCheck]
    public int Version { get; set; }
}

public sealed class TicketStep
{
    public int Id { get; set; }

    public int TicketId { get; set; }

    public required string Text { get; set; }

    public bool Done { get; set; }

    public int Position { get; set; }
}

public sealed class Project
{
    public int Id { get; set; }

    public int TeamId { get; set; }

    public required string Name { get; set; }
}

public sealed class Tag
{
    public int Id { get; set; }

    public int TeamId { get; set; }

    public required string Name { get; set; }

    public List<Ticket> Tickets { get; } = [];
}

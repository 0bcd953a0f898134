namespace Tracker;

[FormFor<Ticket>]
public sealed record TicketForm(
    [MaxLength(200)] string Title,
    string Reference,
    [DataType(DataType.MultilineText)] string? Body,
    DateOnly? Due,
    Status Status,
    int ProjectId,
    List<int> TagIds,
    List<StepForm> Steps,
    int Version = 0
);

public sealed record StepForm(int? Id, string Text, bool Done);

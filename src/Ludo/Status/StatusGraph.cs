namespace Ludo.Extensibility;

/// <summary>A graph of whole numbers in one section of the status. In a table, each is summed over the rows.</summary>
/// <param name="Name">Its id, of small letters, digits and underscores. Munin keeps the history under it.</param>
/// <param name="Title">Its heading.</param>
/// <param name="Fields">The keys of the numbers, which also name their lines.</param>
public sealed record StatusGraph(string Name, string Title, IReadOnlyList<string> Fields)
{
    /// <summary>
    /// What the numbers count, such as "connections". Without it they are running totals, and the graph shows their
    /// rate.
    /// </summary>
    public string? Unit { get; init; }
}

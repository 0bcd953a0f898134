namespace Ludo.Data.Dialects;

/// <summary>An index of a package's own table.</summary>
/// <param name="Name">Its name, which needs no quotes.</param>
/// <param name="Columns">Its columns, with commas between them.</param>
public sealed record TableIndex(string Name, string Columns)
{
    /// <summary>Whether no two rows may have the same values, null apart.</summary>
    public bool IsUnique { get; init; }

    /// <summary>The condition for the rows that queries need it for. A dialect may index the others too.</summary>
    public string? Filter { get; init; }
}

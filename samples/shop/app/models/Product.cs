/// <summary>Where a product stands in the shop.</summary>
public enum Shelf
{
    Tea,
    Pots,
    Cups,
}

/// <summary>Something for sale.</summary>
public sealed record Product(
    long Id,
    string Name,
    Shelf Shelf,
    decimal Price,
    int Stock,
    string Picture,
    string Summary
)
{
    /// <summary>The name as it stands in the product's address.</summary>
    public string Slug => Name.Slugify();

    /// <summary>Whether its name or summary has a text, whatever the case and accents.</summary>
    public bool Matches(string text) =>
        $"{Name} {Summary}".NoAccents().Contains(text.Trim().NoAccents(), StringComparison.OrdinalIgnoreCase);
}

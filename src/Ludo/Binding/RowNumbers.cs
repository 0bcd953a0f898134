namespace Ludo;

/// <summary>
/// The numbers under which a list's items were sent, where they differ from their indexes in the value.
/// </summary>
/// <param name="unmoved">How many items at the start have their own index as their number.</param>
internal sealed class RowNumbers(int unmoved)
{
    private readonly List<int> kept = [.. Enumerable.Range(0, unmoved)];
    private readonly List<int> skipped = [];

    public void Add(int number, bool isSkipped) => (isSkipped ? skipped : kept).Add(number);

    /// <summary>The number of the item at an index, or -1. Rows that were left empty come after the others.</summary>
    public int At(int index)
    {
        if (index < kept.Count)
            return kept[index];

        return index - kept.Count < skipped.Count ? skipped[index - kept.Count] : -1;
    }
}

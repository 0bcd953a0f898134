namespace Ludo.Data;

/// <summary>A way in which the scripts differ from the model.</summary>
/// <param name="Text">A sentence that says how.</param>
/// <param name="IsGap">
/// Whether checks report it. A hand-written schema may differ in many ways and still work, and those are not gaps.
/// </param>
internal sealed record Difference(string Text, bool IsGap);

/// <summary>A table or a column that the model lacks. Only a person knows whether it was renamed or removed.</summary>
/// <param name="Name">Its name in flags, such as <c>Books.Title</c>.</param>
/// <param name="IsTable">False for a column.</param>
/// <param name="NewNames">The model's new tables, or the table's new columns, that it may have become.</param>
internal sealed record Leftover(string Name, bool IsTable, IReadOnlyList<string> NewNames)
{
    public string Statement => $"The model has no {(IsTable ? "table" : "column")} {Name}.";

    /// <summary>What a draft says about it when nobody was asked.</summary>
    public string Note
    {
        get
        {
            var newName = NewNames is [var only] ? only : "NEW";
            var rename = NewNames.Count == 0 ? "" : $"'--rename {Name}={newName}' or ";
            return $"{Statement} It is kept, unless you draft with {rename}'--drop {Name}'.";
        }
    }
}

/// <summary>What a comparison of the scripts with the model has found.</summary>
internal sealed class Findings
{
    public List<Difference> Differences { get; } = [];

    public List<Leftover> Leftovers { get; } = [];

    /// <summary>What the reader of a draft must know, and the draft cannot do.</summary>
    public List<string> Notes { get; } = [];

    public void Add(string text, bool isGap) => Differences.Add(new(char.ToUpperInvariant(text[0]) + text[1..], isGap));
}

namespace Ludo.Data;

/// <summary>That a table or a column has a new name.</summary>
/// <param name="Old">A table, as in <c>Books</c>, or a column, as in <c>Books.Title</c>.</param>
/// <param name="New">Its name in the model.</param>
internal sealed record Rename(string Old, string New)
{
    /// <exception cref="LudoException">The text is not <c>OLD=NEW</c>.</exception>
    public static Rename Parse(string text) =>
        text.Split('=', StringSplitOptions.TrimEntries) is [[_, ..] old, [_, ..] name]
            ? new Rename(old, name)
            : throw new LudoException(
                DataDiagnostics.BadChoice,
                $"'{text}' is not a rename. Write '--rename OLD=NEW' for a table, "
                    + "or '--rename TABLE.OLD=NEW' for a column."
            );

    public override string ToString() => $"{Old}={New}";
}

/// <summary>What a person has said about the things that the model lacks. A draft never guesses these.</summary>
internal sealed class DraftChoices
{
    public List<Rename> Renames { get; } = [];

    public HashSet<string> Drops { get; } = new(StringComparer.OrdinalIgnoreCase);

    public HashSet<string> Keeps { get; } = new(StringComparer.OrdinalIgnoreCase);

    public static DraftChoices From(IEnumerable<string> renames, IEnumerable<string> drops)
    {
        var choices = new DraftChoices();
        choices.Renames.AddRange(renames.Distinct().Select(Rename.Parse));
        choices.Drops.UnionWith(drops);
        return choices;
    }

    public DraftChoices Copy()
    {
        var copy = new DraftChoices();
        copy.Renames.AddRange(Renames);
        copy.Drops.UnionWith(Drops);
        copy.Keeps.UnionWith(Keeps);
        return copy;
    }
}

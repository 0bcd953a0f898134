namespace Ludo.Jobs;

/// <summary>Finds a job's class by what an operator typed.</summary>
internal static class ClassNames
{
    /// <summary>The full names that a text stands for: itself, or those that have it as their last part.</summary>
    public static List<string> Matching(string typed, IReadOnlyList<string> known) =>
        known.Contains(typed)
            ? [typed]
            : [.. known.Where(name => ShortName(name).Equals(typed, StringComparison.OrdinalIgnoreCase))];

    /// <summary>What to tell someone whose text stands for no class, or for several.</summary>
    public static string Hint(string typed, IReadOnlyList<string> known, string otherwise) =>
        Matching(typed, known) is [_, _, ..] several
            ? $"Write one of {string.Join(", ", several)}."
            : Suggestions.DidYouMean(typed, known.Concat(known.Select(ShortName)), otherwise);

    private static string ShortName(string name) => name[(name.LastIndexOfAny(['.', '+']) + 1)..];
}

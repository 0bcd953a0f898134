#if NETSTANDARD
namespace Ludo.Compiler;

#else
namespace Ludo;

#endif

/// <summary>Finds the name that a misspelt one was probably meant to be.</summary>
internal static class Suggestions
{
    /// <summary>
    /// How many of a file's errors get a suggestion, where each is compared with every name in the file.
    /// </summary>
    public const int MaxPerFile = 50;

    // Comparing two names takes the product of their lengths.
    private const int MaxNameLength = 256;

    /// <summary>The closest candidate, ignoring case, or null when none is close.</summary>
    public static string? Nearest(string name, IEnumerable<string> candidates)
    {
        if (name.Length > MaxNameLength)
            return null;
        var allowed = Math.Min(3, Math.Max(1, (name.Length + 1) / 3));
        var wanted = name.ToUpperInvariant();
        string? nearest = null;
        foreach (var candidate in candidates)
        {
            if (Math.Abs(candidate.Length - name.Length) > allowed)
                continue;
            var distance = Distance(wanted, candidate.ToUpperInvariant());
            if (distance > allowed)
                continue;
            nearest = candidate;
            allowed = distance - 1;
        }

        return nearest;
    }

    /// <summary>The sentence "Did you mean 'x'?", or <paramref name="otherwise"/> when no candidate is close.</summary>
    public static string DidYouMean(string name, IEnumerable<string> candidates, string otherwise) =>
        Nearest(name, candidates) is { } nearest ? $"Did you mean '{nearest}'?" : otherwise;

    // Edit distance in which swapping two neighbours counts as one edit.
    private static int Distance(string a, string b)
    {
        var older = new int[b.Length + 1];
        var previous = new int[b.Length + 1];
        var current = Enumerable.Range(0, b.Length + 1).ToArray();
        for (var i = 1; i <= a.Length; i++)
        {
            (older, previous, current) = (previous, current, older);
            current[0] = i;
            for (var j = 1; j <= b.Length; j++)
            {
                var best = Math.Min(
                    Math.Min(previous[j], current[j - 1]) + 1,
                    previous[j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)
                );
                var swapped = i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1];
                current[j] = swapped ? Math.Min(best, older[j - 2] + 1) : best;
            }
        }

        return current[b.Length];
    }
}

#if NETSTANDARD
namespace Ludo.Compiler;

#else
namespace Ludo.Data;

#endif

/// <summary>Tells a concurrency token that counts a row's changes from one that people edit, such as a stock.</summary>
internal static class VersionNames
{
    // A text called Version is more likely a release's name than a count.
    public static bool Matches(string property, bool isText) =>
        EndsWith(property, "Stamp") || (!isText && (EndsWith(property, "Version") || EndsWith(property, "Revision")));

    private static bool EndsWith(string property, string word) =>
        property.EndsWith(word, StringComparison.OrdinalIgnoreCase);
}

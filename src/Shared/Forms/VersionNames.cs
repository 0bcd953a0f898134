#if NETSTANDARD
namespace Ludo.Compiler;

#else
namespace Ludo.Data;

#endif

/// <summary>Tells a concurrency token that counts a row's changes from one that people edit, such as a stock.</summary>
internal static class VersionNames
{
    private static readonly string[] Endings = ["Version", "Revision", "Stamp", "Token"];

    public static bool Matches(string property) =>
        Array.Exists(Endings, ending => property.EndsWith(ending, StringComparison.OrdinalIgnoreCase));
}

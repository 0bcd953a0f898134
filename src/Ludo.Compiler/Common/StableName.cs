namespace Ludo.Compiler;

/// <summary>
/// Names for generated types that stay the same when others come or go, which lets the development loop patch a
/// program.
/// </summary>
internal static class StableName
{
    /// <summary>A prefix and the FNV-1a hash of a text.</summary>
    public static string Of(string prefix, string text) =>
        $"{prefix}_{text.Aggregate(14695981039346656037UL, (hash, c) => unchecked((hash ^ c) * 1099511628211UL)):X16}";
}

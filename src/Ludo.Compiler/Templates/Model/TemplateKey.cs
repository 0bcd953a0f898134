namespace Ludo.Compiler;

/// <summary>Builds and takes apart the keys by which templates find each other.</summary>
/// <remarks>
/// <c>main.html</c> is the project's own, <c>board//main.html</c> a module's, and <c>//main.html</c> the application's.
/// No path has two slashes in a row, so a template cannot spell the last two itself.
/// </remarks>
internal static class TemplateKey
{
    /// <summary>What a template writes before a name to mean the application's template.</summary>
    public const string ApplicationPrefix = "app:";

    private const string Separator = "//";

    public static string In(string? module, string localKey) =>
        module is null ? localKey : module + Separator + localKey;

    public static string InApplication(string localKey) => Separator + localKey;

    public static bool NamesApplication(string key) => key.StartsWith(Separator, StringComparison.Ordinal);

    /// <summary>The key without its owner.</summary>
    public static string Local(string key)
    {
        var separator = key.IndexOf(Separator, StringComparison.Ordinal);
        return separator < 0 ? key : key.Substring(separator + Separator.Length);
    }

    /// <summary>The key as a message shows it.</summary>
    public static string Display(string key) => key.Replace(Separator, "/");
}

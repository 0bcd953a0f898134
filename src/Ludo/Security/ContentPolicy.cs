namespace Ludo;

/// <summary>Reads a content security policy.</summary>
internal static class ContentPolicy
{
    private const string NonceStart = "'nonce-";
    private const StringComparison AnyCase = StringComparison.OrdinalIgnoreCase;

    /// <summary>Whether a browser would ignore an <c>onclick</c>.</summary>
    public static bool ForbidsHandlers(string? policy) => ForbidsInline(policy, "script-src-attr", "script-src");

    /// <summary>Whether a browser would ignore a <c>style</c> element.</summary>
    public static bool ForbidsStyles(string? policy) => ForbidsInline(policy, "style-src-elem", "style-src");

    /// <summary>The nonce that lets a script element run, or null.</summary>
    public static string? ScriptNonce(string? policy)
    {
        var sources = SourcesOf(policy, "script-src-elem", "script-src");
        return sources
            ?.FirstOrDefault(source => source.StartsWith(NonceStart, AnyCase))
            ?[NonceStart.Length..].TrimEnd('\'');
    }

    // A nonce or a hash turns 'unsafe-inline' off.
    private static bool ForbidsInline(string? policy, string specific, string general) =>
        SourcesOf(policy, specific, general) is { } sources
        && (
            !sources.Contains("'unsafe-inline'", StringComparer.OrdinalIgnoreCase)
            || sources.Any(source => source.StartsWith(NonceStart, AnyCase) || source.StartsWith("'sha", AnyCase))
        );

    // Null if no directive applies.
    private static string[]? SourcesOf(string? policy, string specific, string general)
    {
        if (string.IsNullOrEmpty(policy))
            return null;

        var directives = Array.ConvertAll(policy.Split(';', ','), directive =>
            directive.Split(' ', StringSplitOptions.RemoveEmptyEntries)
        );
        string[]? Find(string name) =>
            Array.Find(directives, words => words is [var first, ..] && first.Equals(name, AnyCase))?[1..];
        return Find(specific) ?? Find(general) ?? Find("default-src");
    }
}

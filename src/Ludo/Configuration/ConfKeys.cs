namespace Ludo;

/// <summary>The ways in which one key can be spelt.</summary>
internal static class ConfKeys
{
    private static readonly string[] SecretEndings = ["pass", "pwd", "key", "keys", "token", "credentials"];

    /// <summary>The parts of a key. ASP.NET Core's keys are split at colons, so that their parts can hold dots.</summary>
    public static string[] Split(string key) => key.Split(key.Contains(':') ? ':' : '.');

    /// <summary>The one name of a setting: dotted, with <c>play.</c> as <c>ludo.</c> and Play 2's names as Play 1's.</summary>
    public static string Canonical(string key)
    {
        key = key.Replace(':', '.');
        if (key.StartsWith("play", StringComparison.OrdinalIgnoreCase) && (key.Length == 4 || key[4] == '.')) key = "ludo" + key[4..];
        return KnownKeys.Aliases.GetValueOrDefault(key, key);
    }

    /// <summary>The sections that lead to a setting.</summary>
    public static IReadOnlyList<string> Sections(IReadOnlyList<string> path)
    {
        var written = string.Join('.', path);
        if (Canonical(written) is var canonical && canonical != written) return canonical.Split('.');
        if (!path[0].Equals("Logging", StringComparison.OrdinalIgnoreCase)) return path;

        // What follows LogLevel is a category such as Microsoft.AspNetCore, which logging wants as one name.
        var category = path.TakeWhile(part => !part.Equals("LogLevel", StringComparison.OrdinalIgnoreCase)).Count() + 1;
        return category < path.Count ? [.. path.Take(category), string.Join('.', path.Skip(category))] : path;
    }

    /// <summary>Whether a key's name says that its value must not be shown.</summary>
    public static bool IsSecret(string key) =>
        key.Contains("secret", StringComparison.OrdinalIgnoreCase)
        || key.Contains("password", StringComparison.OrdinalIgnoreCase)
        || key.Contains("passphrase", StringComparison.OrdinalIgnoreCase)
        || SecretEndings.Any(ending => key.EndsWith(ending, StringComparison.OrdinalIgnoreCase));
}

namespace Ludo;

/// <summary>The ways in which one key can be spelt.</summary>
internal static class ConfKeys
{
    private static readonly string[] SecretEndings = ["pass", "pwd", "key", "keys", "token", "credentials"];

    /// <summary>
    /// The parts of a key. ASP.NET Core's keys are split at colons, so that their parts can hold dots.
    /// </summary>
    public static string[] Split(string key) => key.Split(key.Contains(':') ? ':' : '.');

    /// <summary>A key with dots, and with <c>play.</c> as <c>ludo.</c></summary>
    public static string Normalize(string key)
    {
        var dotted = key.Replace(':', '.');
        var isPlays =
            dotted.StartsWith("play", StringComparison.OrdinalIgnoreCase) && (dotted.Length == 4 || dotted[4] == '.');
        return isPlays ? "ludo" + dotted[4..] : dotted;
    }

    /// <summary>Whether a key's name says that its value must not be shown.</summary>
    public static bool IsSecret(string key) =>
        key.Contains("secret", StringComparison.OrdinalIgnoreCase)
        || key.Contains("password", StringComparison.OrdinalIgnoreCase)
        || key.Contains("passphrase", StringComparison.OrdinalIgnoreCase)
        || SecretEndings.Any(ending => key.EndsWith(ending, StringComparison.OrdinalIgnoreCase));
}

using System.Text.RegularExpressions;

namespace Ludo;

/// <summary>Tells the fields, headers and arguments whose values are masked when they are shown.</summary>
internal static partial class SecretNames
{
    /// <summary>
    /// Short words count only as whole words, so that <c>apiKey</c> is a secret and <c>keyword</c> is not.
    /// </summary>
    public static bool Contains(string name) =>
        name.Equals("code", StringComparison.OrdinalIgnoreCase)
        || Anywhere().IsMatch(name)
        || Word().Matches(name).Any(word => WholeWord().IsMatch(word.Value));

    [GeneratedRegex(
        "password|passwd|passphrase|passcode|secret|token|credential|signature|authorization|cookie",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Anywhere();

    [GeneratedRegex(
        "^(auth|(new|old|user)?(pass|pwd)|(api|access|private|auth|pass)?keys?|"
            + "j?session(id)?|(credit)?card(number|no)?|cvv|cvc|otp|pin|jwt)$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex WholeWord();

    // The words of X-API-Key, api_key, apiKey and APIKey.
    [GeneratedRegex("[A-Z]?[a-z]+|[A-Z]+(?![a-z])")]
    private static partial Regex Word();
}

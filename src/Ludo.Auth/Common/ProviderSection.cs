using Microsoft.Extensions.Configuration;

namespace Ludo.Auth;

/// <summary>Reads the keys of one provider.</summary>
internal sealed class ProviderSection(IConfiguration config, string name, IReadOnlyList<string> configuredKeys)
{
    private readonly HashSet<string> knownKeys = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>The protocol and the provider, such as <c>oauth2.github</c>.</summary>
    public string Name => name.ToLowerInvariant();

    /// <summary>Whether secrets may be sent to a URL: over TLS, or within this machine.</summary>
    public static bool IsSafe(string? text) =>
        Uri.TryCreate(text, UriKind.Absolute, out var url)
        && url.Fragment.Length == 0
        && (url.Scheme == "https" || (url.Scheme == "http" && url.IsLoopback));

    public string? Optional(string key)
    {
        var fullKey = Declare(key);
        var value = config[fullKey] ?? config[fullKey.Replace('.', ':')];
        return string.IsNullOrWhiteSpace(value) ? null : value.Trim();
    }

    public string Required(string key)
    {
        if (Optional(key) is { } value)
            return value;
        throw Suggestions.Nearest(key, configuredKeys.Where(other => !knownKeys.Contains(other))) is { } typo
            ? TypoError(typo, key)
            : new LudoException(
                "LUDO7041",
                $"{name}.{key} is not set. Set it, or {$"LUDO_{name}_{key}".Replace('.', '_').ToUpperInvariant()}."
            );
    }

    public string Url(string key)
    {
        var url = Required(key);
        if (IsSafe(url))
            return url;

        throw config.Invalid(
            Declare(key),
            "Write an absolute https URL. Plain http is allowed only for a provider on this machine."
        );
    }

    public bool Flag(string key, bool defaultValue) => config.GetFlag(Declare(key), defaultValue);

    /// <summary>One of some words, of which the first is the default.</summary>
    public string Choice(string key, params string[] words)
    {
        if (Optional(key) is not { } value)
            return words[0];

        var chosen = Array.Find(words, word => word.Equals(value, StringComparison.OrdinalIgnoreCase));
        return chosen ?? throw config.Invalid(Declare(key), $"Write {string.Join(" or ", words)}.");
    }

    /// <summary>Words that are separated by spaces, or written as a list.</summary>
    public string? Words(string key) =>
        Optional(key) ?? (config.GetList(Declare(key)) is [_, ..] items ? string.Join(' ', items) : null);

    /// <summary>A key that is near none of Ludo's is the application's own.</summary>
    public void RejectTypos()
    {
        foreach (var key in configuredKeys.Where(key => !knownKeys.Contains(key)))
        {
            if (Suggestions.Nearest(key, knownKeys) is { } intended)
                throw TypoError(key, intended);
        }
    }

    private LudoException TypoError(string key, string intended) =>
        config.Invalid($"{name}.{key}", $"There is no such key. Did you mean '{intended}'?");

    private string Declare(string key)
    {
        knownKeys.Add(key);
        return $"{name}.{key}";
    }
}

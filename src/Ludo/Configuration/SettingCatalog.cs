using Ludo.Configuration;

namespace Ludo;

/// <summary>
/// The settings that one application has: the core's, and those that its packages and its own code declare.
/// </summary>
internal sealed class SettingCatalog
{
    private readonly Dictionary<string, string> keysByAlias = new(StringComparer.OrdinalIgnoreCase);
    private readonly HashSet<string> keys = new(StringComparer.OrdinalIgnoreCase);
    private readonly List<Setting> replacing = [];

    public SettingCatalog(IEnumerable<Setting> declared)
    {
        foreach (var setting in CoreSettings.All.Concat(declared))
        {
            if (setting.Replaced is not null)
                replacing.Add(setting);
            if (Array.Exists(setting.Key.Split('.'), IsPlaceholder) || !keys.Add(setting.Key))
                continue;

            All.Add(setting);
            foreach (var alias in setting.Aliases)
                keysByAlias.TryAdd(ConfKeys.Normalize(alias), setting.Key);
        }
    }

    /// <summary>For a tool that reads the conf without the application.</summary>
    public static SettingCatalog Core => field ??= new SettingCatalog([]);

    /// <summary>Those whose key has no placeholder.</summary>
    public List<Setting> All { get; } = [];

    /// <summary>Every key, then every alias.</summary>
    public IEnumerable<string> Spellings => All.Select(setting => setting.Key).Concat(keysByAlias.Keys);

    /// <summary>The one name of a setting, however it was spelt.</summary>
    public string Canonical(string key)
    {
        var normal = ConfKeys.Normalize(key);
        return keysByAlias.GetValueOrDefault(normal, normal);
    }

    /// <summary>The sections that lead to a setting.</summary>
    public IReadOnlyList<string> Sections(IReadOnlyList<string> path)
    {
        var written = string.Join('.', path);
        if (Canonical(written) is var canonical && canonical != written)
            return canonical.Split('.');
        if (!path[0].Equals("Logging", StringComparison.OrdinalIgnoreCase))
            return path;

        // What follows LogLevel is a category such as Microsoft.AspNetCore, which logging wants as one name.
        var category = path.TakeWhile(part => !part.Equals("LogLevel", StringComparison.OrdinalIgnoreCase)).Count() + 1;
        return category < path.Count ? [.. path.Take(category), string.Join('.', path.Skip(category))] : path;
    }

    /// <summary>The key whose earlier value a key cancels, or null.</summary>
    public string? ReplacedBy(string key)
    {
        var parts = key.Split('.');
        foreach (var setting in replacing)
        {
            var pattern = setting.Key.Split('.');
            if (!Matches(pattern, parts))
                continue;

            var replaced = setting
                .Replaced!.Split('.')
                .Select(part => IsPlaceholder(part) ? parts[Array.IndexOf(pattern, part)] : part);
            return Canonical(string.Join('.', replaced));
        }

        return null;
    }

    /// <summary>The key that a misspelt one was probably meant to be; null if it is right, or near none.</summary>
    public string? SuggestKey(string key)
    {
        var typed = Canonical(key);
        if (keys.Contains(typed))
            return null;

        var meant = Spellings.FirstOrDefault(known => IsTypoOf(typed, known));
        var keepsPlay =
            meant?.StartsWith("ludo.", StringComparison.Ordinal) == true
            && key.StartsWith("play.", StringComparison.OrdinalIgnoreCase);
        return keepsPlay ? "play" + meant!["ludo".Length..] : meant;
    }

    private static bool IsPlaceholder(string part) =>
        part.Length > 0 && !part.AsSpan().ContainsAnyExceptInRange('A', 'Z');

    private static bool Matches(string[] pattern, string[] parts)
    {
        if (pattern.Length != parts.Length)
            return false;
        for (var i = 0; i < parts.Length; i++)
        {
            if (!IsPlaceholder(pattern[i]) && !pattern[i].Equals(parts[i], StringComparison.OrdinalIgnoreCase))
                return false;
        }

        return true;
    }

    // Wrong punctuation, or a typo in just one word. Whole keys are not compared: 'http.host' is near 'http.port', yet
    // no typo.
    private static bool IsTypoOf(string typed, string known)
    {
        if (Math.Abs(typed.Length - known.Length) > 3)
            return false;
        if (
            string.Concat(typed.Where(char.IsLetterOrDigit))
                .Equals(known.Replace(".", ""), StringComparison.OrdinalIgnoreCase)
        )
            return true;

        var typedWords = typed.Split('.');
        var knownWords = known.Split('.');
        if (typedWords.Length != knownWords.Length)
            return false;

        var different = Enumerable
            .Range(0, typedWords.Length)
            .Where(i => !typedWords[i].Equals(knownWords[i], StringComparison.OrdinalIgnoreCase))
            .ToList();
        return different is [var at]
            && knownWords[at].Length > 2
            && Suggestions.Nearest(typedWords[at], [knownWords[at]]) is not null;
    }
}

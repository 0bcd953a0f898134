using System.Text.RegularExpressions;

namespace Ludo;

/// <summary>
/// Replaces each <c>&amp;{other.key}</c> in one language's messages, once, before any argument is at hand.
/// </summary>
internal sealed partial class MessageReferences(Dictionary<string, MessageEntry> entries, List<string> warnings)
{
    private const int MaxDepth = 32;
    private const int MaxLength = 100_000;
    private const int MaxTotalLength = 10_000_000;

    private readonly Dictionary<string, string> expanded = [];
    private readonly HashSet<string> open = [];
    private int totalLength;
    private int unknown;

    public string Expand(MessageEntry entry)
    {
        if (!entry.Text.Contains("&{", StringComparison.Ordinal))
            return entry.Text;
        if (expanded.TryGetValue(entry.Key, out var known))
            return known;
        open.Add(entry.Key);
        var length = 0;
        var text = Reference()
            .Replace(entry.Text, match =>
            {
                var key = match.Groups["key"].Value;
                if (!entries.TryGetValue(key, out var other))
                {
                    unknown++;
                    var fix =
                        unknown <= Suggestions.MaxPerFile
                            ? Suggestions.DidYouMean(key, entries.Keys, "Add it.")
                            : "Add it.";
                    return Warn(entry, key, "is in no file of this language. " + fix);
                }

                if (open.Contains(key) || open.Count > MaxDepth)
                    return Warn(entry, key, $"leads back here, or more than {MaxDepth} deep. Write its text out.");
                var inserted = Expand(other);
                if (length + inserted.Length > MaxLength)
                    return Warn(entry, key, "makes it longer than 100,000 characters. Shorten it.");
                if (totalLength + inserted.Length > MaxTotalLength)
                    return Warn(entry, key, "makes the language longer than 10 million characters. Repeat less.");
                length += inserted.Length;
                totalLength += inserted.Length;
                return inserted;
            });
        open.Remove(entry.Key);
        return expanded[entry.Key] = text;
    }

    [GeneratedRegex(@"&\{\s*'?(?<key>[^\s{}']{1,200})'?\s*\}")]
    private static partial Regex Reference();

    private string Warn(MessageEntry entry, string key, string why)
    {
        warnings.Add(
            entry
                .At.GetValueOrDefault()
                .Warning(MessagesFile.BadReference, $"'{entry.Key}' refers to '{key}', which {why}")
        );
        return key;
    }
}

namespace Ludo;

/// <summary>One line of a messages file. <paramref name="At"/> is null for one of Ludo's own.</summary>
internal sealed record MessageEntry(string Key, string Text, Place? At = null);

/// <summary>Reads <c>conf/messages</c> and its translations, in the grammar of either Play.</summary>
internal static class MessagesFile
{
    public const string StrayLine = "LUDO3020";
    public const string BadPlaceholder = "LUDO3021";
    public const string BadReference = "LUDO3022";
    public const string UnusedFile = "LUDO3023";

    private const string Include = "@include.";

    /// <summary>The entries in the order in which they take effect. An include is followed, unless the context is that of a listing.</summary>
    public static List<MessageEntry> Read(string folder, string name, ConfContext context) => Read(folder, name, default, context, []);

    private static List<MessageEntry> Read(string folder, string name, Place namedAt, ConfContext context, HashSet<string> seen)
    {
        if (context.Open(folder, name, namedAt) is not { } file)
        {
            context.Missing(folder, name, namedAt);
            return [];
        }

        if (!seen.Add(Path.GetFullPath(Path.Combine(folder, name)))) return [];
        var entries = new List<MessageEntry>();
        foreach (var property in PropertiesParser.Parse(file.Text))
        {
            var at = file.At(property.KeyStart);
            void Warn(string id, string description) => context.Warnings.Add(at.Warning(id, description));
            if (property.Key.Length == 0 || !file.Text.AsSpan(property.KeyStart..property.ValueStart).ContainsAny('=', ':'))
                Warn(StrayLine, $"This line has no 'key=', so its first word '{property.Key}' is taken for the key. Add the =, or a # to make it a comment.");
            if (property.BadEscape >= 0)
                Warn(BadPlaceholder, $"In '{property.Key}', \\u is not followed by four hexadecimal digits. Write \\\\ for a backslash.");
            if (MessageParser.Parse(property.Value) is { Parts: not null, HasMistake: true })
            {
                Warn(BadPlaceholder, $"'{property.Key}' has a placeholder that cannot be read, and is shown as it is. "
                    + "Write {0}, {0,number}, {0,date}, {0,choice,0#none|1#some} or {0,plural,one{# item} other{# items}}.");
            }

            entries.Add(new MessageEntry(property.Key, property.Value, at));
        }

        // As in Play, an included file's keys win.
        var includes = entries.FindAll(entry => entry.Key.StartsWith(Include, StringComparison.Ordinal));
        var included = includes.SelectMany(entry => Read(folder, entry.Text, entry.At!.Value, context, seen)).ToList();
        return context.Id is null ? entries : [.. entries.Except(includes), .. included];
    }
}

using System.Text.RegularExpressions;

namespace Ludo;

/// <summary>One line of a messages file. <paramref name="At"/> is null for one of Ludo's own.</summary>
internal sealed record MessageEntry(string Key, string Text, ConfLocation? At = null);

/// <summary>Reads <c>conf/messages</c> and its translations, in the grammar of either Play.</summary>
internal static partial class MessagesFile
{
    public const string StrayLine = "LUDO3020";
    public const string BadPlaceholder = "LUDO3021";
    public const string BadReference = "LUDO3022";
    public const string UnusedFile = "LUDO3023";

    private const string Include = "@include.";

    /// <summary>
    /// The entries in the order in which they take effect. An include is followed, unless the context is that of a
    /// listing.
    /// </summary>
    public static List<MessageEntry> Read(string folder, string name, ConfContext context) =>
        Read(folder, name, default, context, []);

    private static List<MessageEntry> Read(
        string folder,
        string name,
        ConfLocation namedAt,
        ConfContext context,
        HashSet<string> seen
    )
    {
        if (context.Open(folder, name, namedAt) is not { } file)
        {
            context.Missing(folder, name, namedAt);
            return [];
        }

        if (!seen.Add(Path.GetFullPath(Path.Combine(folder, name))))
            return [];
        var entries = new List<MessageEntry>();
        foreach (var property in PropertiesParser.Parse(file.Text))
        {
            var at = file.At(property.KeyStart);
            WarnOfSyntaxErrors(file, property, context.Warnings);
            entries.Add(new MessageEntry(property.Key, property.Value, at));
        }

        // As in Play, an included file's keys win.
        var includes = entries.FindAll(entry => entry.Key.StartsWith(Include, StringComparison.Ordinal));
        var included = includes.SelectMany(entry => Read(folder, entry.Text, entry.At!.Value, context, seen)).ToList();
        return context.Id is null ? entries : [.. entries.Except(includes), .. included];
    }

    // A message may go on over several lines, and a warning names the one with the error.
    private static void WarnOfSyntaxErrors(ConfFile file, Property property, List<string> warnings)
    {
        var key = property.Key;
        void Warn(string id, int position, string description)
        {
            var lineStart = file.Text.AsSpan(0, position).LastIndexOf('\n') + 1;
            var at = file.At(lineStart > property.KeyStart ? position : property.KeyStart);
            warnings.Add(at.Warning(id, description));
        }

        if (key.Length == 0 || !file.Text.AsSpan(property.KeyStart..property.ValueStart).ContainsAny('=', ':'))
        {
            Warn(
                StrayLine,
                property.KeyStart,
                $"This line has no 'key=', so its first word '{key}' is taken for the key. "
                    + "Add the =, or a # to make it a comment."
            );
        }

        if (property.BadEscape >= 0)
        {
            Warn(
                BadPlaceholder,
                property.BadEscape,
                $"In '{key}', \\u is not followed by four hexadecimal digits. Write \\\\ for a backslash."
            );
        }

        if (MessageParser.Parse(property.Value) is { Parts: not null, HasError: true } parser)
        {
            Warn(
                BadPlaceholder,
                PositionOfBrace(file.Text, property, parser.ErrorOffset),
                $"'{key}' has a placeholder that cannot be read, and is shown as it is. Write {{0}}, "
                    + "{0,number}, {0,date}, {0,choice,0#none|1#some} or {0,plural,one{# item} other{# items}}."
            );
        }

        if (UnclosedReference().Match(property.Value) is { Success: true } reference)
        {
            Warn(
                BadReference,
                PositionOfBrace(file.Text, property, reference.Index + 1),
                $"In '{key}', '{reference.Value}' is never closed, and is shown as it is. End it with }}."
            );
        }
    }

    // Escapes and line breaks move the characters of a value, but keep its braces in order.
    private static int PositionOfBrace(string text, Property property, int positionInValue)
    {
        var earlier = property.Value.AsSpan(0, positionInValue).Count('{');
        for (var i = property.ValueStart; i < property.End; i++)
        {
            if (text[i] == '{' && earlier-- == 0)
                return i;
        }

        return property.KeyStart;
    }

    [GeneratedRegex(@"&\{(?>[\w.-]+)(?![^{}]*\})")]
    private static partial Regex UnclosedReference();
}

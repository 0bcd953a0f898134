namespace Ludo;

/// <summary>
/// What a control says of itself, for all that a browser would lose. A note on <c>due</c> is a value of the hidden
/// field <c>due._ludo</c>.
/// </summary>
/// <remarks>
/// A note can do nothing that the sender could not do by sending other values. Pages stay open across an upgrade, so a
/// word keeps its meaning.
/// </remarks>
internal static class FieldNotes
{
    public const string Step = "_ludo";

    /// <summary>The control was on the page, so no value means none, and not the member's default.</summary>
    public const string Present = "present";

    /// <summary>It is a row of <c>#{rows}</c>. Those count in the order sent, and not by their numbers.</summary>
    public const string Row = "row";

    /// <summary>Its line breaks are line feeds, which a browser sends as CRLF.</summary>
    public const string LineFeeds = "lf";

    private const string WasPrefix = "was:";

    /// <summary>The name of the field that holds a field's notes.</summary>
    public static string NameFor(string field) => $"{field}.{Step}";

    /// <summary>The note for a control that cannot hold its value whole, such as a month for a date.</summary>
    /// <param name="sent">What the browser sends if the control is left alone.</param>
    /// <param name="exact">What that then stands for.</param>
    public static string Was(IEnumerable<string> sent, IEnumerable<string> exact) =>
        $"{WasPrefix}{Join(sent)}={Join(exact)}";

    /// <summary>What a text stands for, by a field's notes.</summary>
    public static string Restore(string text, IEnumerable<string> notes) =>
        Restore([text], notes, limit: null) is [var exact] ? exact : text;

    /// <summary>Turns a request's fields of notes into notes, and gives the values that they stand for.</summary>
    public static List<Field> Read(List<Field> fields, Limit limit)
    {
        var read = fields.ConvertAll(AsNote);
        var notes = read.OfType<NoteField>().ToLookup(note => note.Name, note => note.Note);
        var texts = read.Where(each => each.Text is not null && notes.Contains(each.Name))
            .ToLookup(each => each.Name, each => each.Text!);
        var done = new HashSet<string>();
        var restored = new List<Field>(read.Count);
        foreach (var each in read)
        {
            if (each.Text is null || !notes.Contains(each.Name))
                restored.Add(each);
            else if (done.Add(each.Name))
                restored.AddRange(Restore([.. texts[each.Name]], notes[each.Name], limit).Select(Replace));
            limit.Check(restored.Count);

            Field Replace(string text) => each with { Text = text };
        }

        return restored;
    }

    /// <summary>Whether a field, as it was sent, holds a note.</summary>
    public static bool IsNote(Field field) => field is { Path: [_, .., Step], Text: not null };

    private static Field AsNote(Field field) =>
        IsNote(field) && field.Name.EndsWith("." + Step, StringComparison.Ordinal)
            ? new NoteField(field.Name[..^(Step.Length + 1)], field.Path[..^1], field.Text!)
            : field;

    private static string[] Restore(string[] texts, IEnumerable<string> notes, Limit? limit)
    {
        if (notes.FirstOrDefault(note => note.StartsWith(WasPrefix, StringComparison.Ordinal)) is { } was)
        {
            var unchanged = $"{WasPrefix}{Join(texts)}=";
            if (was.StartsWith(unchanged, StringComparison.Ordinal))
            {
                limit?.Check(was.AsSpan(unchanged.Length).Count(','));
                return Array.ConvertAll(was[unchanged.Length..].Split(','), Uri.UnescapeDataString);
            }
        }

        return notes.Contains(LineFeeds) ? Array.ConvertAll(texts, text => text.Replace("\r\n", "\n")) : texts;
    }

    private static string Join(IEnumerable<string> texts) => string.Join(',', texts.Select(Uri.EscapeDataString));
}

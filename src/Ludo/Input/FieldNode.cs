using System.Globalization;

namespace Ludo;

/// <summary>One field of a query or a form. A file input that was left empty has neither a text nor a file.</summary>
internal record Field(string Name, string[] Path, string? Text, Upload? File = null);

/// <summary>A field with no value, which tells of the control of its name. See <see cref="FieldNotes"/>.</summary>
internal sealed record NoteField(string Name, string[] Path, string Note) : Field(Name, Path, null);

/// <summary>
/// The fields whose names start alike. They are sorted one step further only when a binder asks, so an unknown name
/// costs nothing more.
/// </summary>
internal sealed class FieldNode(List<Field> fields, int depth = 0) : InputNode
{
    private const int FewFields = 16;

    private Dictionary<string, FieldNode>? members;

    public override IReadOnlyList<string> Texts =>
        field ??=
            Fields is [{ Text: { } only } one] && IsOwn(one)
                ? [only]
                : [.. Fields.Where(IsOwn).Select(own => own.Text).OfType<string>()];

    public override IReadOnlyList<Upload> Files =>
        Fields is [{ File: null }] ? [] : [.. Fields.Where(IsOwn).Select(own => own.File).OfType<Upload>()];

    public override bool IsStructure => Fields is [var one] ? !IsOwn(one) : !Fields.TrueForAll(IsOwn);

    public override bool IsBlank =>
        Fields.TrueForAll(static each => each.File is null && string.IsNullOrWhiteSpace(each.Text));

    public override bool IsInOrder
    {
        get
        {
            var last = -1;
            var lastStep = "";
            foreach (var each in Fields)
            {
                if (IsOwn(each) || (last >= 0 && each.Path[depth] == lastStep))
                    continue;
                lastStep = each.Path[depth];
                var isIndex = int.TryParse(lastStep, NumberStyles.None, CultureInfo.InvariantCulture, out var index);
                if (!isIndex || index <= last)
                    return false;
                last = index;
            }

            return true;
        }
    }

    private List<Field> Fields { get; } = fields;

    public static FieldNode OfText(string text) => new([new Field("", [], text)]);

    public override InputNode? Member(string name)
    {
        if (Fields.Count > FewFields)
            return (members ??= Group(StringComparer.OrdinalIgnoreCase)).GetValueOrDefault(name);

        // A row of a long list keeps no index, which would live as long as the whole list.
        List<Field>? found = null;
        foreach (var each in Fields)
        {
            if (!IsOwn(each) && each.Path[depth].Equals(name, StringComparison.OrdinalIgnoreCase))
                (found ??= new(1)).Add(each);
        }

        return found is null ? null : new FieldNode(found, depth + 1);
    }

    public override IEnumerable<KeyValuePair<string, InputNode>> Entries() =>
        IsInOrder
            ? Rows()
            : Group(StringComparer.Ordinal)
                .Select(entry => new KeyValuePair<string, InputNode>(entry.Key, entry.Value));

    public override IEnumerable<InputNode> Repeats() =>
        Fields.Where(each => IsOwn(each) && each is not NoteField).Select(own => new FieldNode([own], depth));

    public override IEnumerable<string> Notes() => Fields.OfType<NoteField>().Where(IsOwn).Select(own => own.Note);

    private bool IsOwn(Field candidate) => candidate.Path.Length == depth;

    // A browser sends a list row by row, which needs no table of all the rows.
    private IEnumerable<KeyValuePair<string, InputNode>> Rows()
    {
        List<Field>? row = null;
        foreach (var each in Fields)
        {
            if (IsOwn(each))
                continue;
            if (row is not null && row[0].Path[depth] != each.Path[depth])
            {
                yield return new(row[0].Path[depth], new FieldNode(row, depth + 1));
                row = null;
            }

            (row ??= []).Add(each);
        }

        if (row is not null)
            yield return new(row[0].Path[depth], new FieldNode(row, depth + 1));
    }

    private Dictionary<string, FieldNode> Group(StringComparer comparer)
    {
        var groups = new Dictionary<string, FieldNode>(comparer);
        foreach (var each in Fields)
        {
            if (IsOwn(each))
                continue;
            if (groups.TryGetValue(each.Path[depth], out var group))
                group.Add(each, Fields.Count);
            else
                groups[each.Path[depth]] = new FieldNode([each], depth + 1);
        }

        return groups;
    }

    // Doubling past what the parent has could put the list on the large-object heap, which only a full collection
    // frees.
    private void Add(Field field, int atMost)
    {
        if (Fields.Count == Fields.Capacity)
            Fields.Capacity = Math.Min(Fields.Count * 2, atMost);
        Fields.Add(field);
    }
}

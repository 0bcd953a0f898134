using System.ComponentModel;
using System.Globalization;

namespace Ludo.CompilerServices;

/// <summary>Turns a record into the shortest query that binds it, for a link.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class QueryWriter
{
    private const int MaxDepth = 64;

    // A binder makes a record that the query does not name only above this depth.
    private const int ImpliedDepth = 3;

    private readonly string name;
    private readonly int depth;
    private readonly bool keepsDefaults;
    private readonly string[] routed;

    /// <summary>The writer of one parameter.</summary>
    /// <param name="prefix">What stands before each name, or an empty string.</param>
    /// <param name="routed">The members that the route fills, which are left out.</param>
    public QueryWriter(string prefix, string[] routed)
        : this(prefix, depth: 0, keepsDefaults: false, routed) { }

    private QueryWriter(string name, int depth, bool keepsDefaults, string[] routed)
    {
        this.name = name;
        this.depth = depth;
        this.keepsDefaults = keepsDefaults;
        this.routed = routed;
    }

    internal List<(string Name, string Text)> Fields { get; } = [];

    /// <summary>Writes a member that has no default. Null and an empty list need no field.</summary>
    public void Member<T>(string member, T value, Action<QueryWriter, T> write)
    {
        if (!routed.Contains(member))
            Fields.AddRange(FieldsOf(FieldPath.Join(name, member, isMember: true), value, write));
    }

    /// <summary>Writes a member, unless it has the value that it would get anyway.</summary>
    public void Member<T>(string member, T value, T fallback, Action<QueryWriter, T> write)
    {
        if (routed.Contains(member))
            return;
        var fullName = FieldPath.Join(name, member, isMember: true);
        var fields = FieldsOf(fullName, value, write);
        var isDefault = fields.SequenceEqual(FieldsOf(fullName, fallback, write));
        if (isDefault && !keepsDefaults)
            return;

        Fields.AddRange(fields);

        // A blank field turns a default into null.
        if (fields.Count == 0 && !isDefault)
            Fields.Add((fullName, ""));
    }

    /// <summary>Writes a simple value.</summary>
    public void Value<T, TFormat>(T value)
        where TFormat : IValueFormat<T> => Fields.Add((name, Text<T, TFormat>(value)));

    /// <summary>Writes a record's members.</summary>
    /// <param name="value">The record.</param>
    /// <param name="write">Writes its members.</param>
    /// <param name="mustAppear">Whether it would be lost if none of its fields had a text.</param>
    public void Structure<T>(T value, Action<QueryWriter, T> write, bool mustAppear)
    {
        var members = new QueryWriter(name, depth, keepsDefaults: false, routed);
        write(members, value);
        var isBlank = members.Fields.TrueForAll(field => string.IsNullOrWhiteSpace(field.Text));
        if (isBlank && (mustAppear || keepsDefaults || depth >= ImpliedDepth))
        {
            members = new QueryWriter(name, depth, keepsDefaults: true, routed);
            write(members, value);
        }

        Fields.AddRange(members.Fields);
    }

    /// <summary>Writes a list: simple values under one name, and anything else under its index.</summary>
    public void List<T>(IEnumerable<T> items, Action<QueryWriter, T> write, bool isSimple)
    {
        foreach (var (index, item) in items.Index())
        {
            var step = index.ToString(CultureInfo.InvariantCulture);
            Item(isSimple ? name : FieldPath.Join(name, step, isMember: false), item, write);
        }
    }

    /// <summary>Writes a list of simple values as one text.</summary>
    public void Joined<T>(IEnumerable<T> items, Action<QueryWriter, T> write, string separator)
    {
        var texts = items.SelectMany(item => FieldsOf(name, item, write)).Select(field => field.Text).ToList();
        if (texts.Count > 0)
            Fields.Add((name, string.Join(separator, texts)));
    }

    /// <summary>Writes each value under its key.</summary>
    public void Map<TKey, TFormat, T>(IEnumerable<KeyValuePair<TKey, T>> entries, Action<QueryWriter, T> write)
        where TFormat : IValueFormat<TKey>
    {
        foreach (var (key, value) in entries)
            Item(FieldPath.Join(name, Text<TKey, TFormat>(key), isMember: false), value, write);
    }

    private static string Text<T, TFormat>(T value)
        where TFormat : IValueFormat<T> => TFormat.Write(value, stackalloc char[ValueFormats.ScratchLength]).ToString();

    // A null item keeps its place as a blank field.
    private void Item<T>(string itemName, T item, Action<QueryWriter, T> write)
    {
        if (item is null)
            Fields.Add((itemName, ""));
        else
            Fields.AddRange(FieldsOf(itemName, item, write));
    }

    private List<(string Name, string Text)> FieldsOf<T>(string fullName, T value, Action<QueryWriter, T> write)
    {
        if (depth == MaxDepth)
            throw new ArgumentException("The value contains itself, so no link can carry it. Use [NoBinding].");
        var inner = new QueryWriter(fullName, depth + 1, keepsDefaults, routed: []);
        write(inner, value);
        return inner.Fields;
    }
}

using System.Globalization;

namespace Ludo.CompilerServices;

// Lists and dictionaries.
public sealed partial class Slot
{
    // A key stands in the name of each error under it.
    private const int MaxKeyInName = 256;

    /// <summary>
    /// Reads repeated values in the order sent, then numbered ones in the order of their numbers. A gap leaves no hole.
    /// The rows of <c>#{rows}</c> keep the order sent.
    /// </summary>
    /// <param name="read">Reads an item.</param>
    /// <param name="skipsBlanks">Whether a field that was left empty is no item.</param>
    /// <param name="separator">What separates several items in one value.</param>
    public List<T> List<T>(Func<Slot, T> read, bool skipsBlanks, string? separator = null)
    {
        if (IsKept)
            return KeepItems(read);

        var limit = errors.Binder.Limits.Index;
        var items = new List<T>();
        var repeats = Node?.Repeats() ?? [];
        if (separator is not null)
            repeats = repeats
                .SelectMany(one => one.Texts)
                .SelectMany(text => Split(text, separator, limit))
                .Select(FieldNode.OfText);
        var entries = Node?.Entries() ?? [];
        var isInOrder = Node is null or { IsInOrder: true };
        if (
            !isInOrder
            && entries.Any(entry => entry.Key.Length == 0 || entry.Key.AsSpan().ContainsAnyExceptInRange('0', '9'))
        )
        {
            Fail("validation.invalid");
            return items;
        }

        var numbered = entries.Select(entry =>
            KeyValuePair.Create(
                int.TryParse(entry.Key, CultureInfo.InvariantCulture, out var index) ? index : throw limit.Exceeded(),
                entry.Value
            )
        );
        var areRows = errors.Binder.HasNotes && entries.Any(entry => entry.Value.Notes().Contains(FieldNotes.Row));
        if (!isInOrder && !areRows)
            numbered = numbered.OrderBy(item => item.Key);
        RowNumbers? numbers = null;
        var repeated = repeats.Select((node, index) => KeyValuePair.Create(index, node));
        foreach (var (index, node) in repeated.Concat(numbered))
        {
            limit.Check(index);
            var isSkipped = (skipsBlanks || areRows) && node is FieldNode { IsBlank: true };
            if (numbers is null && errors.UsesLabels && (isSkipped || index != items.Count))
                numbers = errors.Renumber(Name, items.Count);
            numbers?.Add(index, isSkipped);
            if (isSkipped)
                continue;
            errors.Binder.Limits.Items.Check(items.Count + 1);
            var item = new Slot(errors, this, index.ToString(CultureInfo.InvariantCulture), node) { IsItem = true };
            item.mode &= ~Mode.Merged;
            Remember(index == items.Count ? item.step : items.Count.ToString(CultureInfo.InvariantCulture), item);
            items.Add(read(item));
        }

        return items;
    }

    /// <summary>Reads the names under it as keys.</summary>
    public Dictionary<TKey, T> Map<TKey, TFormat, T>(Func<Slot, T> read, bool skipsBlanks)
        where TKey : notnull
        where TFormat : IValueFormat<TKey>
    {
        if (IsKept)
            return KeepEntries<TKey, T>(read);

        var map = CopyEntries<TKey, T>();
        HashSet<TKey> keys = [];
        if (Node is { IsStructure: false, IsBlank: false })
            Fail("validation.invalid");
        foreach (var (name, node) in Node?.Entries() ?? [])
        {
            if (skipsBlanks && node is FieldNode { IsBlank: true })
                continue;
            var entry = Remember(name, new Slot(errors, this, Shorten(name), node) { IsItem = true });
            if (!TryReadKey<TKey, TFormat>(name, out var key) || !keys.Add(key))
                entry.Fail("validation.invalid");
            else if (node.IsNull && mode.HasFlag(Mode.Merged))
                map.Remove(key);
            else
                map[key] = entry.ReadEntry(read, map, key);
            errors.Binder.Limits.Items.Check(map.Count);
        }

        Node?.Json?.DropIndex();
        return map;
    }

    private static string[] Split(string text, string separator, Limit limit)
    {
        limit.Check(text.AsSpan().Count(separator));
        return text.Split(separator, StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
    }

    private static string Shorten(string key) => key.Length > MaxKeyInName ? key[..MaxKeyInName] : key;

    private T ReadEntry<TKey, T>(Func<Slot, T> read, Dictionary<TKey, T> map, TKey key)
        where TKey : notnull
    {
        if (map.TryGetValue(key, out var old))
            LayOver(old);
        return read(this);
    }

    private bool TryReadKey<TKey, TFormat>(string name, out TKey key)
        where TKey : notnull
        where TFormat : IValueFormat<TKey>
    {
        if (TryConvertKey(name, out key))
            return true;
        if (!TFormat.TryRead(name, out key))
            return false;
        if (WallClockReader.ZoneFor<TKey, TFormat>(name) is { } zone)
            key = WallClockReader.ToInstant<TKey, TFormat>(key, zone);
        return true;
    }
}

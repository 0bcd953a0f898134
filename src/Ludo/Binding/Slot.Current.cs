using System.Diagnostics.CodeAnalysis;
using System.Globalization;

namespace Ludo.CompilerServices;

// Binding over a value that exists already: the one that a patch changes, or one that a converter has made and that is
// still to be validated.
public sealed partial class Slot
{
    private object? current;
    private bool hasCurrent;

    /// <summary>Whether the request names any of its members.</summary>
    private bool hasSentMember;

    private bool IsKept => hasCurrent && Node is null;

    /// <summary>The record whose members stay as they are, unless the request names them.</summary>
    public bool HasCurrent<T>([MaybeNullWhen(false)] out T value)
    {
        value = current is T known ? known : default;
        return current is T;
    }

    /// <summary>Gives it the value that it has now. A JSON <c>null</c> removes that.</summary>
    public void LayOver(object? value)
    {
        if (Node is { IsNull: true })
            return;
        current = value;
        hasCurrent = true;
    }

    private T Keep<T>(Func<Slot, T> read, bool holdsRecords)
    {
        // This read only finds errors.
        if (holdsRecords && current is not null && mode.HasFlag(Mode.Converted) && !IsInside(current))
            read(this);
        return (T)current!;
    }

    private bool IsInside(object value) =>
        parent is not null && (ReferenceEquals(parent.current, value) || parent.IsInside(value));

    private List<T> KeepItems<T>(Func<Slot, T> read) =>
        [
            .. ((IEnumerable<T>)current!).Select(
                (item, index) => KeepItem(index.ToString(CultureInfo.InvariantCulture), item, read)
            ),
        ];

    private Dictionary<TKey, T> KeepEntries<TKey, T>(Func<Slot, T> read)
        where TKey : notnull =>
        ((IEnumerable<KeyValuePair<TKey, T>>)current!).ToDictionary(
            entry => entry.Key,
            entry => KeepItem(Shorten($"{entry.Key}"), entry.Value, read)
        );

    private T KeepItem<T>(string name, T value, Func<Slot, T> read)
    {
        var item = Remember(name, new Slot(errors, this, name, node: null) { IsItem = true });
        item.LayOver(value);
        return read(item);
    }

    private Dictionary<TKey, T> CopyEntries<TKey, T>()
        where TKey : notnull =>
        current is IEnumerable<KeyValuePair<TKey, T>> entries
            ? new(entries, (entries as Dictionary<TKey, T>)?.Comparer)
            : [];
}

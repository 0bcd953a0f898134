using System.ComponentModel;

namespace Ludo.CompilerServices;

/// <summary>Starts a <c>#{list}</c>.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class Loop
{
    /// <summary>Over a sequence. Null counts as empty.</summary>
    public static Loop<T> Over<T>(IEnumerable<T>? items) => new(items ?? []);

    /// <summary>
    /// Over a list. With two overloads, a misspelt argument leaves the item's type unknown, and so causes no further
    /// errors.
    /// </summary>
    public static Loop<T> Over<T>(IReadOnlyList<T>? items) => new(items ?? []);

    /// <summary>Over <c>first..last</c>, both included. It is empty when the last is below the first.</summary>
    public static Loop<int> Between(int first, int last) =>
        new(Enumerable.Range(first, last < first ? 0 : checked(last - first + 1)));
}

/// <summary>
/// The state of a <c>#{list}</c>. It reads a sequence once, and reads ahead only when asked for <see cref="IsLast"/>.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public struct Loop<T> : IDisposable
{
    private readonly IReadOnlyList<T>? list;
    private readonly IEnumerator<T>? enumerator;
    private bool? hasNext;

    internal Loop(IEnumerable<T> items)
    {
        list = items as IReadOnlyList<T>;
        enumerator = list is null ? items.GetEnumerator() : null;
    }

    /// <summary>The item.</summary>
    public T Current { get; private set; } = default!;

    /// <summary>Its position, from 1.</summary>
    public int Index { get; private set; }

    /// <summary>Whether it is the first.</summary>
    public readonly bool IsFirst => Index == 1;

    /// <summary>Whether it is the last.</summary>
    public bool IsLast => list is not null ? Index >= list.Count : !(hasNext ??= enumerator!.MoveNext());

    /// <summary><c>odd</c> or <c>even</c>.</summary>
    public readonly string Parity => Index % 2 == 1 ? "odd" : "even";

    /// <summary>Steps to the next item, if there is one.</summary>
    public bool MoveNext()
    {
        if (IsLast)
            return false;
        Current = list is not null ? list[Index] : enumerator!.Current;
        hasNext = null;
        Index++;
        return true;
    }

    /// <inheritdoc/>
    public readonly void Dispose() => enumerator?.Dispose();
}

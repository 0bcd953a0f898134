namespace Ludo;

/// <summary>The values of <c>#{set}</c>. A page sets two or three, so a linked list beats a dictionary.</summary>
internal struct SharedValues
{
    private Entry? first;

    public readonly object? Get(string name) => Find(name)?.Value;

    public void Set(string name, object? value)
    {
        if (Find(name) is { } existing)
            existing.Value = value;
        else
            first = new Entry(name, first) { Value = value };
    }

    private readonly Entry? Find(string name)
    {
        var entry = first;
        while (entry is not null && entry.Name != name)
            entry = entry.Next;
        return entry;
    }

    private sealed class Entry(string name, Entry? next)
    {
        public string Name => name;

        public Entry? Next => next;

        public object? Value { get; set; }
    }
}

namespace Ludo.Data;

/// <summary>The values of several columns, as a key of a dictionary.</summary>
internal sealed record ValueList
{
    private readonly object?[] values;

    public ValueList(IEnumerable<object?> values) => this.values = [.. values];

    public bool Equals(ValueList? other) => other is not null && values.SequenceEqual(other.values);

    public override int GetHashCode() => values.Aggregate(0, HashCode.Combine);
}

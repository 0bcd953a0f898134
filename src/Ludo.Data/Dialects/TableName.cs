namespace Ludo.Data.Dialects;

/// <summary>The name of a table, or of another object in a schema, without quotes.</summary>
/// <param name="Schema">Its schema, or null for the default one.</param>
/// <param name="Name">Its own name.</param>
public sealed record TableName(string? Schema, string Name)
{
    /// <summary>The name as messages and flags spell it, such as <c>billing.Invoices</c>.</summary>
    public override string ToString() => Schema is null ? Name : $"{Schema}.{Name}";

    /// <summary>How a flag may name it or one of its columns. A name with no schema serves every dialect.</summary>
    internal string[] Spellings(string? column = null) =>
        column is null ? [Name, ToString()] : [$"{Name}.{column}", $"{this}.{column}"];
}

using Ludo.Data.Dialects;

namespace Ludo.Data;

/// <summary>A view, a trigger, a type or another object that is known only by the statement that creates it.</summary>
/// <param name="Kind">The word after <c>CREATE</c>, in capitals.</param>
/// <param name="Name">Its name.</param>
/// <param name="Sql">That statement.</param>
internal sealed record SchemaObject(string Kind, TableName Name, string Sql)
{
    public const string View = "VIEW";
    public const string Trigger = "TRIGGER";
    public const string Type = "TYPE";
    public const string Schema = "SCHEMA";
    public const string Extension = "EXTENSION";
    public const string Collation = "COLLATION";

    /// <summary>The table that a trigger is on.</summary>
    public TableName? Table { get; init; }

    /// <summary>The values of an enum type, as SQL strings.</summary>
    public IReadOnlyList<string> Labels { get; init; } = [];
}

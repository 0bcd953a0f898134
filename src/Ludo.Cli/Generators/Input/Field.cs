namespace Ludo.Cli.Generators;

/// <summary>A field as it was typed: <c>name:type?:unique</c>.</summary>
internal sealed record Field(Name Name, FieldType Type)
{
    public bool IsOptional { get; init; }

    public bool IsUnique { get; init; }

    public bool IsIndexed { get; init; }

    /// <summary>An enum's values.</summary>
    public IReadOnlyList<Name> Values { get; init; } = [];

    /// <summary>The model that a reference names after its <c>=</c>.</summary>
    public Name? Target { get; init; }

    /// <summary>The member that holds its value, which for a reference is the key.</summary>
    public string Property => Type == FieldType.References ? Name.Pascal + "Id" : Name.Pascal;
}

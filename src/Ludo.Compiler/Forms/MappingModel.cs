namespace Ludo.Compiler;

/// <summary>How a form's type, or one that it holds, meets an entity.</summary>
/// <param name="Form">The form's type, in C#.</param>
/// <param name="Entity">The entity's class, in C#.</param>
/// <param name="Members">The members of the form that are saved.</param>
/// <param name="Creation">The C# that makes an entity for the value <c>form</c>; null if none can be made.</param>
internal sealed record MappingModel(string Form, string Entity, EquatableArray<MappedMember> Members, string? Creation)
{
    /// <summary>Whether it comes from a <c>[FormFor]</c>, and not from a member of such a form.</summary>
    public bool IsRoot { get; init; }

    /// <summary>The entity's name, as messages' keys start with it.</summary>
    public string Scope { get; init; } = "";

    /// <summary>Whether the entity has required members that the form lacks, which the caller must then set.</summary>
    public bool IsIncomplete { get; init; }

    /// <summary>The entity's property that takes a row's index.</summary>
    public EntityMember? Position { get; init; }
}

/// <summary>The names are those of the runtime's <c>MemberMapKind</c>.</summary>
internal enum MappedKind
{
    Value,
    Key,
    Reference,
    References,
    Rows,
    Structure,
}

/// <summary>A member of a form, with the entity's member that it is saved in.</summary>
/// <param name="Name">As the form declares it.</param>
/// <param name="Kind">How it is saved.</param>
/// <param name="Target">The entity's member.</param>
internal sealed record MappedMember(string Name, MappedKind Kind, EntityMember Target)
{
    /// <summary>The class of a row or a structure, in C#.</summary>
    public string? InnerEntity { get; init; }

    /// <summary>The other members within which it is <c>[Unique]</c>; null if it is not.</summary>
    public EquatableArray<string>? UniqueWithin { get; init; }

    /// <summary>Whether it is a generated key or a version, which nobody types.</summary>
    public bool IsHidden { get; init; }

    /// <summary>Whether its <c>[DataType]</c> says that it is a password.</summary>
    public bool IsSecret { get; init; }

    /// <summary>Whether it is a list of rows that have no position.</summary>
    public bool IsUnordered { get; init; }
}

/// <summary>A property of an entity.</summary>
/// <param name="Name">As declared.</param>
/// <param name="Type">In C#.</param>
/// <param name="Owner">The class that declares it, in C#.</param>
/// <param name="Setter">How generated code can write it.</param>
internal sealed record EntityMember(string Name, string Type, string Owner, SetterKind Setter)
{
    /// <summary>Set if it is a list of plain values.</summary>
    public Shape? List { get; init; }

    /// <summary>
    /// Whether a generic class declares it. An <c>UnsafeAccessor</c> would have to repeat its constraints.
    /// </summary>
    public bool HasGenericOwner => Owner.Contains('<');
}

internal enum SetterKind
{
    None,
    Set,
    Init,
}

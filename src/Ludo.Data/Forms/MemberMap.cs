using System.ComponentModel;

namespace Ludo.CompilerServices;

/// <summary>How a member of a form is saved.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public enum MemberMapKind
{
    /// <summary>As it is, in a property.</summary>
    Value,

    /// <summary>In the entity's key.</summary>
    Key,

    /// <summary>It is the key of the row that a reference points to.</summary>
    Reference,

    /// <summary>It has the keys of the rows in a collection.</summary>
    References,

    /// <summary>It has a nested form for each row in a collection.</summary>
    Rows,

    /// <summary>It is a nested form for one owned or related object.</summary>
    Structure,
}

/// <summary>A property of an entity.</summary>
/// <param name="name">Its name.</param>
/// <param name="read">Reads it from an entity.</param>
/// <param name="write">Writes it; null if it has no setter.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class PropertyMap(string name, Func<object, object?> read, Action<object, object?>? write)
{
    internal string Name => name;

    internal bool CanWrite => write is not null;

    internal object? Read(object entity) => read(entity);

    internal void Write(object entity, object? value)
    {
        if (write is null)
            throw new InvalidOperationException(
                $"A form cannot write {entity.GetType().Name}.{name}. Give it a setter."
            );
        write(entity, value);
    }
}

/// <summary>A member of a form, with the entity's property that it is saved in.</summary>
/// <param name="kind">How it is saved.</param>
/// <param name="fieldName">Its name in the form.</param>
/// <param name="read">Reads it from a form's value.</param>
/// <param name="target">The entity's property.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class MemberMap(MemberMapKind kind, string fieldName, Func<object, object?> read, PropertyMap target)
{
    /// <summary>The map of its rows, or of its nested form.</summary>
    public EntityMap? Inner { get; init; }

    /// <summary>The arguments of its <c>[Unique]</c>; null if it has none.</summary>
    public IReadOnlyList<string>? UniqueWithin { get; init; }

    /// <summary>Whether the visitor does not see it.</summary>
    public bool IsHidden { get; init; }

    /// <summary>Whether it is a password, whose stored value no message may show.</summary>
    public bool IsSecret { get; init; }

    internal MemberMapKind Kind => kind;

    internal string Field => fieldName;

    internal PropertyMap Target => target;

    internal object? Read(object form) => read(form);
}

using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace Ludo.CompilerServices;

/// <summary>The families of members that need different controls.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public enum FormMemberKind
{
    /// <summary>A string, or any other type that is typed as text.</summary>
    Text,

    /// <summary>A <see cref="bool"/>.</summary>
    Boolean,

    /// <summary>A whole number.</summary>
    WholeNumber,

    /// <summary>Any other number.</summary>
    Number,

    /// <summary>A <see cref="System.Guid"/>.</summary>
    UniqueId,

    /// <summary>An enum.</summary>
    Enum,

    /// <summary>A <see cref="DateOnly"/>.</summary>
    Date,

    /// <summary>A <see cref="TimeOnly"/>.</summary>
    Time,

    /// <summary>A <see cref="System.DateTime"/> or a <see cref="DateTimeOffset"/>.</summary>
    DateTime,

    /// <summary>An <see cref="Upload"/>.</summary>
    File,

    /// <summary>A list, an array or a set.</summary>
    List,

    /// <summary>A dictionary.</summary>
    Map,

    /// <summary>A record or a class with members of its own.</summary>
    Structure,
}

/// <summary>What the compiler knows of a form's type, of one of its members, or of a list's items.</summary>
/// <param name="name">Its name in the form. It is empty for the form itself, and for an item.</param>
/// <param name="kind">Its family.</param>
/// <param name="type">Its type, without <c>?</c>.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class FormMember(string name, FormMemberKind kind, Type type)
{
    /// <summary>Its other name, from <c>[JsonPropertyName]</c>.</summary>
    public string? JsonName { get; init; }

    /// <summary>Its <c>[Display]</c> name.</summary>
    public string? Display { get; init; }

    /// <summary>The control that it asks for, such as <c>hidden</c>.</summary>
    public string? Control { get; init; }

    /// <summary>What the keys of a form's labels may start with: its entity's name.</summary>
    public string? Scope { get; init; }

    /// <summary>Whether it may be null.</summary>
    public bool IsNullable { get; init; }

    /// <summary>Whether it is a list of rows whose order would not be saved.</summary>
    public bool IsUnordered { get; init; }

    /// <summary>Its validation attributes.</summary>
    public IReadOnlyList<Rule> Rules { get; init; } = [];

    /// <summary>Writes the value that it has when a request leaves it out; null if there is none.</summary>
    public Action<FormFiller>? WriteDefault { get; init; }

    /// <summary>The items of a list, or the values of a dictionary.</summary>
    public FormMember? Item { get; init; }

    /// <summary>Describes the members of a structure, which may hold itself.</summary>
    public Func<FormMember[]>? Describe { get; init; }

    internal string Name => name;

    internal FormMemberKind Kind => kind;

    internal Type Type => type;

    internal bool IsFlags { get; } = kind == FormMemberKind.Enum && FlagSets.IsFlags(type);

    /// <summary>Whether a control sends any number of values for it.</summary>
    internal bool TakesMany => IsFlags || kind == FormMemberKind.List;

    internal FormMember[] Members => field ??= Describe?.Invoke() ?? [];

    /// <summary>The members of an enum that a visitor chooses from.</summary>
    internal Enum[] EnumChoices => field ??= EnumWords.Choices(type);

    /// <summary>Whether it, or anything in it, is a file.</summary>
    internal bool HasFile(HashSet<Type> seen) =>
        kind == FormMemberKind.File
        || Item?.HasFile(seen) == true
        || (seen.Add(type) && Array.Exists(Members, member => member.HasFile(seen)));

    internal TAttribute? Rule<TAttribute>()
        where TAttribute : ValidationAttribute =>
        Rules.Select(rule => rule.Attribute).OfType<TAttribute>().FirstOrDefault();

    /// <summary>What is under one step of a field's name, or null.</summary>
    internal FormMember? At(string step) =>
        Item
        ?? Array.Find(Members, member =>
            step.Equals(member.Name, StringComparison.OrdinalIgnoreCase)
            || step.Equals(member.JsonName, StringComparison.OrdinalIgnoreCase)
        );
}

using Ludo.CompilerServices;
using Microsoft.EntityFrameworkCore.Metadata;

namespace Ludo.Data;

/// <summary>An entity, or an owned object, with the part of a form that edits it.</summary>
/// <param name="Map">How the two meet.</param>
/// <param name="Value">The value of that part of the form.</param>
/// <param name="Entity">The entity, which is not changed until the whole form is known to be good.</param>
/// <param name="Type">Its place in the model; null for an object that is stored as one value.</param>
/// <param name="Prefix">What its fields' names start with, such as <c>steps[0].</c>.</param>
/// <param name="IsNew">Whether the form makes it.</param>
internal sealed record EditedRow(EntityMap Map, object Value, object Entity, ITypeBase? Type, string Prefix, bool IsNew)
{
    /// <summary>The row that holds it, or null for the form's own.</summary>
    public EditedRow? Owner { get; init; }

    /// <summary>The members whose values the form changes, by the names of their properties.</summary>
    public Dictionary<string, MemberMap> Changed { get; } = [];

    /// <summary>Whether it, or anything in it, is changed.</summary>
    public bool IsTouched { get; private set; }

    public string FieldOf(MemberMap member) => Prefix + member.Field;

    public MemberMap? MemberFor(string property) => Map.MemberFor(Type, property);

    /// <summary>The member that gives a property a new value, or null.</summary>
    public MemberMap? ChangeOf(string property) =>
        MemberFor(property) is { } member && Changed.ContainsKey(member.Target.Name) ? member : null;

    public void Touch()
    {
        IsTouched = true;
        Owner?.Touch();
    }
}

namespace Ludo.Data;

/// <summary>
/// Says which entity a form edits. The compiler pairs their members by name, checks their types, and gives
/// <see cref="Form{T}"/> the methods <c>From</c>, <c>Create</c> and <c>Update</c>.
/// </summary>
/// <typeparam name="TEntity">The entity.</typeparam>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Struct, Inherited = false)]
public sealed class FormForAttribute<TEntity> : Attribute
    where TEntity : class;

/// <summary>
/// Marks a member of a <c>[FormFor]</c> form that its entity does not have, such as a box for the terms.
/// </summary>
[AttributeUsage(AttributeTargets.Parameter | AttributeTargets.Property | AttributeTargets.Field)]
public sealed class NotSavedAttribute : Attribute;

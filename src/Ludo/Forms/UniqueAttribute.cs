namespace Ludo.Forms;

/// <summary>
/// Refuses a value that another row has, when a <c>[FormFor]</c> form is saved. It may stand on the form's member or on
/// the entity's.
/// </summary>
/// <remarks>
/// A unique index needs no attribute, and only an index holds when two requests race. This looks at the rows that the
/// query filters let the visitor see.
/// </remarks>
/// <param name="within">The entity's other properties that a row must share to count, such as a team's id.</param>
[AttributeUsage(AttributeTargets.Parameter | AttributeTargets.Property | AttributeTargets.Field)]
public sealed class UniqueAttribute(params string[] within) : Attribute
{
    /// <summary>The other properties.</summary>
    public IReadOnlyList<string> Within => within;
}

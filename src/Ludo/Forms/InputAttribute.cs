namespace Ludo.Forms;

/// <summary>Chooses the control that <c>#{input}</c> and <c>#{inputs}</c> write for a member.</summary>
/// <param name="type">
/// The type of an HTML input, such as <c>hidden</c> or <c>radio</c>, or <c>textarea</c> or <c>select</c>.
/// </param>
[AttributeUsage(AttributeTargets.Parameter | AttributeTargets.Property | AttributeTargets.Field)]
public sealed class InputAttribute(string type) : Attribute
{
    /// <summary>The control.</summary>
    public string Type => type;
}

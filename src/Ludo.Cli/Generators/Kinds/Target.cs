namespace Ludo.Cli.Generators;

/// <summary>The model that a reference leads to, as templates see it.</summary>
/// <param name="Type">Its class.</param>
/// <param name="Set">Its <c>DbSet</c>.</param>
/// <param name="KeyType">The C# type of its <c>Id</c>.</param>
/// <param name="Label">The property that names a row, if it has one.</param>
/// <param name="ShowAction">The action that shows a row, if it has one: <c>Projects.show</c>.</param>
internal sealed record Target(TypeName Type, string Set, string KeyType, string? Label, string? ShowAction)
{
    /// <summary>The variable that holds its rows in a form.</summary>
    public string Variable => Variables.For(Name.Of(Set), otherwise: $"all{Set}");

    public string Letter => Variables.Letter(Name.Of(Set));
}

namespace Ludo.Cli.Generators;

/// <summary>A type of the application.</summary>
/// <param name="Namespace">Its namespace, which may be empty.</param>
/// <param name="Name">Its own name.</param>
/// <param name="IsAmbiguous">Whether that name alone means another type too, as <c>Task</c> does.</param>
internal sealed record TypeName(string Namespace, string Name, bool IsAmbiguous = false)
{
    public string FullName => Join(Namespace, Name);

    public static string Join(string outer, string inner) => outer.Length == 0 ? inner : $"{outer}.{inner}";

    /// <summary>As generated C# writes it.</summary>
    public override string ToString() => IsAmbiguous ? FullName : Name;
}

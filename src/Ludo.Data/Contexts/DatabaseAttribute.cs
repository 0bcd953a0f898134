namespace Ludo.Data;

/// <summary>Makes a <c>DbContext</c> use the database of <c>db.NAME.url</c>, and not the default one.</summary>
/// <param name="name">The database's name.</param>
[AttributeUsage(AttributeTargets.Class)]
public sealed class DatabaseAttribute(string name) : Attribute
{
    /// <summary>The database's name.</summary>
    public string Name => name;
}

namespace Ludo.Data;

/// <summary>Puts a <c>DbContext</c> on the database of <c>db.NAME.url</c>. Without it, a context is on the default one.</summary>
/// <param name="name">The database's name.</param>
[AttributeUsage(AttributeTargets.Class)]
public sealed class DatabaseAttribute(string name) : Attribute
{
    /// <summary>The database's name.</summary>
    public string Name => name;
}

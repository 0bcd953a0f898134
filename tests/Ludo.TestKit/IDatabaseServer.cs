namespace Ludo.TestKit;

/// <summary>A real database server on loopback.</summary>
public interface IDatabaseServer
{
    /// <summary>Makes an empty database, and gives its URL.</summary>
    Task<string> NewDatabase();
}

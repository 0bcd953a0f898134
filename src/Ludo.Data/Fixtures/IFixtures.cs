namespace Ludo.Data;

/// <summary>Loads rows from YAML files in Play's format. It is scoped, and remembers labels within its scope.</summary>
/// <remarks>A file is looked for in <c>conf</c>, then in <c>test</c>, then in the application's folder.</remarks>
public interface IFixtures
{
    /// <summary>Saves every entry of the files, in their order. If one fails, none is saved.</summary>
    /// <exception cref="LudoException">A file is missing or wrong, or the database rejects an entry.</exception>
    Task Load(IEnumerable<string> files, CancellationToken cancellationToken = default);

    /// <inheritdoc cref="Load(IEnumerable{string}, CancellationToken)"/>
    Task Load(string file, CancellationToken cancellationToken = default);

    /// <summary>Loads the files, unless the table of one of their entries has a row.</summary>
    /// <remarks>When several nodes try at once, only one loads them.</remarks>
    /// <returns>Whether they were loaded.</returns>
    Task<bool> LoadIfEmpty(IEnumerable<string> files, CancellationToken cancellationToken = default);

    /// <summary>The entity that was loaded with a label, such as <c>ada</c> for <c>Author(ada)</c>.</summary>
    /// <exception cref="KeyNotFoundException">There is none.</exception>
    T Get<T>(string label)
        where T : class;

    /// <summary>Deletes every row of the application's tables in a database, and forgets the labels.</summary>
    /// <exception cref="LudoException">The mode is prod, and the database is not in memory.</exception>
    Task DeleteAll(string database = "default", CancellationToken cancellationToken = default);
}

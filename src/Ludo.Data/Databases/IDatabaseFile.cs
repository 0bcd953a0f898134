using System.Data.Common;
using Ludo.Data.Dialects;

namespace Ludo.Data;

/// <summary>What Ludo can do with a database that is a local file, and so needs no server.</summary>
internal interface IDatabaseFile
{
    /// <summary>Copies the database, and returns the copy's path. A temporary database is not copied.</summary>
    string? BackUp(DbConnection connection, DateTimeOffset now);

    /// <summary>Creates an empty, temporary database of the same kind.</summary>
    Database CreateScratchDatabase();

    /// <summary>Whether a statement could reach another database, even when it runs on a scratch one.</summary>
    bool ReachesOtherFiles(SqlStatement statement);

    /// <summary>Drops everything and calls <paramref name="build"/>. If that fails, it restores everything.</summary>
    void Rebuild(DbConnection connection, Action build);
}

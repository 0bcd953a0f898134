using Microsoft.EntityFrameworkCore;

namespace Ludo.Data;

/// <summary>One kind of database.</summary>
internal abstract class Dialect
{
    /// <summary>Its word in a file's name, as in <c>3.postgres.sql</c>.</summary>
    public abstract string Name { get; }

    public abstract SqlSyntax Syntax { get; }

    /// <summary>Whether a URL or a connection string is for this kind.</summary>
    public abstract bool Reads(DatabaseSettings settings);

    /// <summary>Makes the database, without opening a connection.</summary>
    public abstract Database Connect(DatabaseSettings settings);

    /// <summary>Sets EF Core's provider. With no connection string, a context can still write SQL.</summary>
    public abstract void UseProvider(DbContextOptionsBuilder options, string? connectionString);
}

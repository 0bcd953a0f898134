using System.Data.Common;

namespace Ludo.Data;

/// <summary>The application's databases, for plain ADO.NET or a library such as Dapper.</summary>
public interface IDatabases
{
    /// <summary>The names of the configured databases. The one in <c>db.url</c> is <c>default</c>.</summary>
    IReadOnlyList<string> Names { get; }

    /// <summary>An open connection from a database's pool. Dispose of it to give it back.</summary>
    /// <remarks>It is outside the request's transaction, which <see cref="ITransactions.Current"/> returns.</remarks>
    /// <exception cref="LudoException">There is no database of that name.</exception>
    ValueTask<DbConnection> Open(string name = "default", CancellationToken cancellationToken = default);
}

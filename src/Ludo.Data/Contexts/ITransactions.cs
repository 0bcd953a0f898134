using System.Data.Common;

namespace Ludo.Data;

/// <summary>The transactions of one request, or of any other service scope.</summary>
public interface ITransactions
{
    /// <summary>The open transaction on a database, for SQL that has to be part of it; otherwise null.</summary>
    /// <remarks>Do not commit it, roll it back or close its connection.</remarks>
    DbTransaction? Current(string database = "default");

    /// <summary>Runs work in a transaction. Inside another transaction, it joins that one.</summary>
    /// <param name="work">The work. If it throws, the transaction is rolled back.</param>
    /// <param name="database">The database's name.</param>
    /// <param name="cancellationToken">Cancels the wait for the transaction to begin.</param>
    Task Run(Func<Task> work, string database = "default", CancellationToken cancellationToken = default);
}

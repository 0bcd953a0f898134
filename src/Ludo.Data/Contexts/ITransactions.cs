using System.Data.Common;

namespace Ludo.Data;

/// <summary>The transactions of one request, or of any other service scope.</summary>
public interface ITransactions
{
    /// <summary>The open transaction on a database, for SQL that has to be part of it; else null. Neither end it nor close its connection.</summary>
    DbTransaction? Current(string database = "default");

    /// <summary>Does some work in a transaction, as <see cref="TransactionalAttribute"/> does an action. Inside another, it joins that one.</summary>
    /// <param name="work">The work. If it throws, the transaction is rolled back.</param>
    /// <param name="database">The database's name.</param>
    /// <param name="cancellationToken">Cancels the wait for the transaction to begin.</param>
    Task Run(Func<Task> work, string database = "default", CancellationToken cancellationToken = default);
}

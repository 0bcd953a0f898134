using System.Data.Common;
using System.Diagnostics.CodeAnalysis;

namespace Ludo.Data;

/// <summary>The transactions of one request, or of any other service scope.</summary>
[SuppressMessage("ApiDesign", "RS0026", Justification = "The second parameter's type tells the overloads apart.")]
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

    /// <summary>Runs work in a transaction with an isolation level, and again if it loses to another one.</summary>
    /// <param name="work">The work. What it does outside the database belongs in <see cref="AfterCommit"/>.</param>
    /// <param name="options">The database, the level and the retries.</param>
    /// <param name="cancellationToken">Cancels the waits for the transaction to begin.</param>
    /// <exception cref="InvalidOperationException">It would join a transaction with a lower level.</exception>
    Task Run(Func<Task> work, TransactionOptions options, CancellationToken cancellationToken = default) =>
        throw new NotSupportedException($"{GetType().Name} does not implement Run with options.");

    /// <summary>Runs work once the open transaction has committed, and never if it rolls back.</summary>
    /// <remarks>
    /// With no open transaction, the work runs now. After a commit, an exception from it is logged and not thrown.
    /// It is lost if the process dies first, so queue a job for what must happen.
    /// </remarks>
    /// <param name="work">The work, such as publishing an event.</param>
    /// <param name="database">The database's name.</param>
    Task AfterCommit(Func<Task> work, string database = "default") =>
        throw new NotSupportedException($"{GetType().Name} does not implement AfterCommit.");
}

using System.Data;

namespace Ludo.Data;

/// <summary>How <see cref="ITransactions"/> runs a transaction.</summary>
public sealed record TransactionOptions
{
    /// <summary>The database's name.</summary>
    public string Database { get; init; } = Databases.Default;

    /// <summary>What it may see of other transactions. Left unspecified, it reads what they have committed.</summary>
    public IsolationLevel IsolationLevel { get; init; } = IsolationLevel.Unspecified;

    /// <summary>How often the work runs again when the database gives up on it for another transaction.</summary>
    /// <remarks>Null means 20 at a level above <see cref="IsolationLevel.ReadCommitted"/>, and otherwise 0.</remarks>
    public int? Retries { get; init; }

    /// <summary>The nearest level that every database has, and that is no weaker.</summary>
    internal IsolationLevel PortableLevel =>
        IsolationLevel switch
        {
            IsolationLevel.Snapshot => IsolationLevel.RepeatableRead,
            < IsolationLevel.ReadCommitted => IsolationLevel.ReadCommitted,
            _ => IsolationLevel,
        };

    internal int MaxRetries => Retries ?? (IsolationLevel > IsolationLevel.ReadCommitted ? 20 : 0);
}

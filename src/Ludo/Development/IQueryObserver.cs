namespace Ludo.Extensibility;

/// <summary>
/// Is told of each database query. <c>ludo run</c> and tests register one, and a library that runs queries tells every
/// one that is registered. Ludo registers none in a published program.
/// </summary>
/// <remarks>
/// Call it in the execution context of the query, by which it knows the request. Calls may come from several threads.
/// </remarks>
public interface IQueryObserver
{
    /// <summary>
    /// The application's file and line that is on the stack now, or null. Ask before the query's first await, after
    /// which its caller is no longer there.
    /// </summary>
    string? FindSource() => null;

    /// <summary>Records a query that has finished or failed.</summary>
    void Record(ExecutedQuery query);
}

/// <summary>One command that was sent to a database.</summary>
/// <param name="Sql">Its text, without the values of its parameters, which may be secrets.</param>
/// <param name="Duration">How long the database took to begin its answer.</param>
public sealed record ExecutedQuery(string Sql, TimeSpan Duration)
{
    /// <summary>What the same observer's <see cref="IQueryObserver.FindSource"/> gave for it.</summary>
    public string? Source { get; init; }

    /// <summary>Whether it ended in an error, or was cancelled.</summary>
    public bool HasFailed { get; init; }
}

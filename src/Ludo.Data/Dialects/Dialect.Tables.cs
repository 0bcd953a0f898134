namespace Ludo.Data.Dialects;

// The SQL of packages that keep tables of their own, such as the job queue.
public abstract partial class Dialect
{
    /// <summary>An expression for the database's clock, in whole milliseconds since 1970.</summary>
    /// <remarks>An index must be able to use it. With null, each node goes by its own clock.</remarks>
    public virtual string? ClockExpression => null;

    /// <summary>SQL that begins a transaction that reads what is committed. With null, the driver begins it.</summary>
    /// <remarks>On a server, sending it with the first statement saves a round trip, and so does the COMMIT.</remarks>
    public virtual string? BeginStatement => null;

    /// <summary>The end of an INSERT that locks the row that has its value of a unique column, and adds none.</summary>
    public virtual string KeepExistingClause(string column) =>
        $"ON CONFLICT ({column}) DO UPDATE SET {column} = excluded.{column}";

    /// <summary>A statement that makes the server end the transaction if its client is silent for that long.</summary>
    /// <remarks>Otherwise a frozen process would keep its locks. Null means that there is none.</remarks>
    public virtual string? IdleTimeoutStatement(TimeSpan timeout) => null;

    /// <summary>The statements that create a table and its indexes, unless they are there.</summary>
    /// <param name="table">Its name, which needs no quotes.</param>
    /// <param name="columns">The definitions of its columns, with commas between them.</param>
    /// <param name="indexes">Its indexes.</param>
    public virtual IEnumerable<string> CreateTableStatements(
        string table,
        string columns,
        IReadOnlyList<TableIndex> indexes
    )
    {
        yield return $"CREATE TABLE IF NOT EXISTS {table} ({columns})";
        foreach (var index in indexes)
        {
            var kind = index.IsUnique ? "UNIQUE INDEX" : "INDEX";
            var filter = index.Filter is null ? "" : $" WHERE {index.Filter}";
            yield return $"CREATE {kind} IF NOT EXISTS {index.Name} ON {table} ({index.Columns}){filter}";
        }
    }
}

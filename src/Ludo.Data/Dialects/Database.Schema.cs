using System.Data.Common;

namespace Ludo.Data.Dialects;

// Reading the schema.
public abstract partial class Database
{
    /// <summary>False if it is known not to exist yet, so that opening it would create it.</summary>
    internal virtual bool MayExist => true;

    /// <summary>A query for the schema, table and name of each column of the user's tables, in order.</summary>
    /// <remarks>In this query and the next two, the schema is NULL if it is the connection's default one.</remarks>
    protected internal abstract string ColumnsQuery { get; }

    /// <summary>A query for the schema and name of each view.</summary>
    protected internal abstract string ViewsQuery { get; }

    /// <summary>A query for the schema, table, name and comma-separated columns of each index.</summary>
    protected internal abstract string IndexesQuery { get; }

    /// <summary>The schema that unqualified names are created in, or null if the dialect has no schemas.</summary>
    protected internal virtual string? GetDefaultSchema(DbConnection connection) => null;
}

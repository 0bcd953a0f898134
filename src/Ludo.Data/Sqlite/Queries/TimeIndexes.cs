using System.Collections.Concurrent;
using Ludo.Data.Dialects;

namespace Ludo.Data;

/// <summary>
/// Knows the columns of times whose index, which is in the order of their text, is in the right order.
/// </summary>
/// <remarks>
/// Sorting by any other reads all of its rows. Each column is looked at once, when it is first sorted by.
/// </remarks>
internal sealed class TimeIndexes(Database database)
{
    private const string IsIndexed =
        "SELECT 1 FROM pragma_index_list(@p0) i, pragma_index_info(i.name) c WHERE c.name = @p1 COLLATE NOCASE";

    private readonly ConcurrentDictionary<(string Table, string Column), bool> known = [];

    public bool CanSort(string table, string column) =>
        known.GetOrAdd((table, column), key => Check(key.Table, key.Column));

    // The database is asked and not the model, since a script may have made the index.
    private bool Check(string table, string column)
    {
        using var connection = database.CreateConnection(pooled: true);
        connection.Open();
        if (connection.Scalar(IsIndexed, table, column) is null)
            return false;

        // The driver writes 2031-04-25 14:30:00, and any fraction without trailing zeros.
        var value = database.Dialect.QuoteIdentifier(column);
        var otherSpelling = $"""
            SELECT 1 FROM {database.Dialect.QuoteIdentifier(table)}
            WHERE {value} NOT GLOB '????-??-?? ??:??:??'
                AND ({value} NOT GLOB '????-??-?? ??:??:??.*[1-9]' OR substr({value}, 21) GLOB '*[^0-9]*')
            LIMIT 1
            """;
        return connection.Scalar(otherSpelling) is null;
    }
}

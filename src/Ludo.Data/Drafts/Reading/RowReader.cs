namespace Ludo.Data;

/// <summary>Follows the rows that statements insert by value, and update or delete by key, as drafts do.</summary>
internal sealed class RowReader(Schema schema)
{
    public void Read(SqlCursor sql)
    {
        if (sql.TakeAny("INSERT", "REPLACE", "MERGE"))
            Insert(sql);
        else if (sql.Take("UPDATE"))
            Update(sql);
        else if (sql.Take("DELETE", "FROM"))
            Delete(sql);
    }

    private void Insert(SqlCursor sql)
    {
        sql.TakeUntil("INTO");
        sql.Take("INTO");
        if (schema.Find(sql.TakeTableName()) is not { } table)
            return;
        var columns = sql.TakeGroup()?.TakeList().ConvertAll(item => item.TakeName());
        sql.TakeUntil("VALUES", "FROM");
        if (sql.Take("VALUES"))
        {
            var names = columns ?? table.Columns.ConvertAll(column => column.Name);
            foreach (var values in sql.TakeList().Select(item => item.TakeGroup()).OfType<SqlCursor>())
            {
                var row = new Dictionary<string, string>(schema.Names);
                foreach (var (name, value) in names.Zip(values.TakeList()))
                    row[name] = value.TakeRest();
                table.Rows.Add(row);
            }

            return;
        }

        // SQLite's rebuild copies all of a table into one that will take its name.
        var copied = sql.Take("FROM") ? schema.Find(sql.TakeTableName()) : null;
        var isNamedAsCopy = table.Name.Name.EndsWith($"_{copied?.Name.Name}", StringComparison.Ordinal);
        if (copied is not null && sql.AtEnd && isNamedAsCopy)
        {
            table.Rows.AddRange(copied.Rows);
            table.HasUnknownRows = copied.HasUnknownRows;
        }
        else
        {
            table.HasUnknownRows = true;
        }
    }

    private void Update(SqlCursor sql)
    {
        if (schema.Find(sql.TakeTableName()) is not { } table || !sql.Take("SET"))
            return;
        var values = ReadPairs(sql, ",");
        foreach (var row in table.Rows.FindAll(ReadCondition(sql)))
        {
            foreach (var (column, value) in values)
                row[column] = value;
        }
    }

    private void Delete(SqlCursor sql) => schema.Find(sql.TakeTableName())?.Rows.RemoveAll(ReadCondition(sql));

    // Any condition but equal values matches nothing.
    private Predicate<Dictionary<string, string>> ReadCondition(SqlCursor sql)
    {
        var pairs = sql.Take("WHERE") ? ReadPairs(sql, "AND") : [];
        return row =>
            pairs.All(pair =>
                row.TryGetValue(pair.Key, out var value) && SqlText.AreSameValue(value, pair.Value, schema.Dialect)
            );
    }

    private Dictionary<string, string> ReadPairs(SqlCursor sql, string separator)
    {
        var pairs = new Dictionary<string, string>(schema.Names);
        do
        {
            var column = sql.TakeName();
            sql.Take("=");
            pairs[column] = sql.TakeUntil(separator, "WHERE");
        } while (sql.Take(separator));
        return pairs;
    }
}

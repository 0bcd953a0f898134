using Ludo.Data.Dialects;

namespace Ludo.Data;

/// <summary>Parses a column's definition, in any dialect.</summary>
internal static class ColumnParser
{
    private static readonly string[] ClauseStarts =
    [
        .. "CONSTRAINT PRIMARY UNIQUE REFERENCES CHECK NOT NULL DEFAULT COLLATE GENERATED AS".Split(' '),
        .. "AUTO_INCREMENT IDENTITY COMMENT ON AFTER FIRST COMPRESSION INVISIBLE".Split(' '),
    ];

    /// <param name="sql">A cursor at the column's name.</param>
    /// <param name="constraints">Receives the constraints that stand in the definition.</param>
    public static ColumnDefinition Parse(SqlCursor sql, List<ConstraintDefinition> constraints)
    {
        var name = sql.TakeName();
        var column = new ColumnDefinition(name, sql.TakeUntil(ClauseStarts));
        while (!sql.AtEnd)
        {
            var constraintName = sql.Take("CONSTRAINT") ? sql.TakeName() : null;
            if (ConstraintParser.ParseInline(sql, constraintName, name) is { } constraint)
                constraints.Add(constraint);
            else
                column = ParseClause(sql, column);
        }

        // MariaDB rejects the NULL that MySQL allows on a computed column.
        if (column is { Computed: not null, IsNullable: true })
            return column with { NullClause = null };
        var isImplicitlyRequired = column.NullClause is null && column.Default is null && column.IsNumbered;
        return isImplicitlyRequired ? column.AsNullable(false) : column;
    }

    /// <summary>Reads what follows <c>DEFAULT</c>. A default of NULL is the same as none.</summary>
    public static string? ParseDefault(SqlCursor sql)
    {
        var isNull = sql.Is("NULL");
        var value = TakeClause(sql);
        return isNull ? null : value;
    }

    private static ColumnDefinition ParseClause(SqlCursor sql, ColumnDefinition column)
    {
        var start = sql.Position;
        if (sql.Take("NOT", "NULL") || sql.Take("NULL"))
        {
            if (sql.Take("ON", "CONFLICT"))
                sql.Skip();
            return column with { NullClause = sql.TextFrom(start) };
        }

        if (sql.Take("DEFAULT"))
            return column with { Default = ParseDefault(sql) };
        if (sql.Take("COLLATE"))
            return column with { Collation = TakeClause(sql) };
        if (sql.IsAny("GENERATED", "AS"))
            return ParseGenerated(sql, column);
        if (sql.IsAny("AUTO_INCREMENT", "IDENTITY"))
            return column with { Identity = TakeClause(sql) };

        // The column's place in its table does not matter.
        if (sql.Take("FIRST"))
            return column;
        if (sql.Take("AFTER"))
        {
            sql.Skip();
            return column;
        }

        return column with
        {
            OtherClauses = SqlText.Join(column.OtherClauses, TakeClause(sql)),
        };
    }

    private static ColumnDefinition ParseGenerated(SqlCursor sql, ColumnDefinition column)
    {
        var start = sql.Position;
        sql.TakeUntil("AS");
        sql.Take("AS");
        var isIdentity = sql.Take("IDENTITY");
        sql.TakeUntil(ClauseStarts);
        var clause = sql.TextFrom(start);
        return isIdentity ? column with { Identity = clause } : column with { Computed = clause };
    }

    private static string TakeClause(SqlCursor sql)
    {
        var start = sql.Position;
        sql.Skip();
        sql.TakeUntil(ClauseStarts);
        return sql.TextFrom(start);
    }
}

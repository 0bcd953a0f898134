using Ludo.Data.Dialects;

namespace Ludo.Data;

/// <summary>Parses keys, checks and indexes, in any dialect.</summary>
internal static class ConstraintParser
{
    /// <summary>Whether an item of a table's definition is a constraint, and not a column.</summary>
    public static bool IsConstraint(SqlCursor sql, TableDefinition table)
    {
        if (sql.IsAny("CONSTRAINT", "UNIQUE", "CHECK") || sql.Is("PRIMARY", "KEY") || sql.Is("FOREIGN", "KEY"))
            return true;
        if (sql.Is("EXCLUDE", "USING") || sql.Is("EXCLUDE", "("))
            return true;
        if (!sql.IsAny("KEY", "INDEX", "FULLTEXT", "SPATIAL"))
            return false;

        // These are MySQL's indexes. Elsewhere, 'key varchar(20)' is a column.
        var ahead = sql.Copy();
        ahead.TakeUntil("(", "CHECK", "REFERENCES", "DEFAULT", "AS");
        if (ahead.TakeGroup() is not { } inside)
            return false;
        return table.HasUnknownColumns
            ? SqlText.NameOf(inside.Current, sql.Dialect) is not null
            : inside.Is("(") || table.FindColumn(inside.TakeName()) is not null;
    }

    /// <summary>Parses a constraint that stands by itself. Null for a kind that a model cannot have.</summary>
    public static ConstraintDefinition? Parse(SqlCursor sql)
    {
        var hasName = sql.Take("CONSTRAINT") && !sql.IsAny("PRIMARY", "UNIQUE", "FOREIGN", "CHECK");
        var name = hasName ? sql.TakeName() : null;
        if (sql.Take("CHECK"))
            return ParseCheck(sql, name) with { Options = sql.TakeRest() };
        if (sql.Take("PRIMARY", "KEY"))
            return ParseColumns(sql, new ConstraintDefinition(ConstraintKind.PrimaryKey, name));
        if (sql.Take("FOREIGN", "KEY"))
        {
            sql.TakeUntil("(");
            var key = ParseReferences(sql, name, ParseColumnList(sql));
            return key with { Options = sql.TakeRest() };
        }

        if (sql.Is("EXCLUDE"))
            return null;

        var isUnique = sql.Take("UNIQUE");
        var modifier = sql.IsAny("FULLTEXT", "SPATIAL") ? sql.TakeName().ToUpperInvariant() : null;
        sql.TakeAny("KEY", "INDEX");
        sql.Take("IF", "NOT", "EXISTS");
        if (!sql.IsAny("(", "USING", "NULLS"))
            name = sql.TakeName();
        var kind = isUnique ? ConstraintKind.Unique : ConstraintKind.Index;
        return ParseColumns(sql, new ConstraintDefinition(kind, name) { Modifier = modifier });
    }

    /// <summary>Parses a constraint inside a column's definition, or returns null if none comes next.</summary>
    public static ConstraintDefinition? ParseInline(SqlCursor sql, string? name, string column)
    {
        ConstraintDefinition OnColumn(ConstraintKind kind) =>
            new(kind, name) { Columns = [column], Body = SqlText.ColumnList([column], sql.Dialect) };

        ConstraintDefinition constraint;
        if (sql.Take("PRIMARY", "KEY"))
            constraint = OnColumn(ConstraintKind.PrimaryKey);
        else if (sql.Take("UNIQUE", "KEY") || sql.Take("UNIQUE"))
            constraint = OnColumn(ConstraintKind.Unique);
        else if (sql.Take("CHECK"))
            constraint = ParseCheck(sql, name);
        else if (sql.Is("REFERENCES"))
            constraint = ParseReferences(sql, name, [column]);
        else
            return null;

        var start = sql.Position;
        while (TakeInlineOption(sql)) { }
        return constraint with { InlineColumn = column, Options = sql.TextFrom(start) };
    }

    /// <summary>Parses the columns of a key or an index, and all that follows them.</summary>
    public static ConstraintDefinition ParseColumns(SqlCursor sql, ConstraintDefinition constraint)
    {
        var start = sql.Position;
        sql.TakeUntil("(");
        var columns = ParseColumnList(sql);
        var body = sql.TextFrom(start);
        return constraint with { Columns = columns, Body = body, Options = sql.TakeRest() };
    }

    private static ConstraintDefinition ParseCheck(SqlCursor sql, string? name)
    {
        var start = sql.Position;
        sql.Skip();
        return new ConstraintDefinition(ConstraintKind.Check, name) { Body = sql.TextFrom(start) };
    }

    private static ConstraintDefinition ParseReferences(SqlCursor sql, string? name, List<string> columns)
    {
        sql.Take("REFERENCES");
        var principal = sql.TakeTableName();
        return new ConstraintDefinition(ConstraintKind.ForeignKey, name)
        {
            Columns = columns,
            Body = SqlText.ColumnList(columns, sql.Dialect),
            Principal = principal,
            PrincipalColumns = ParseColumnList(sql),
        };
    }

    private static List<string> ParseColumnList(SqlCursor sql) =>
        sql.TakeGroup()?.TakeList().ConvertAll(item => IsColumn(item) ? item.TakeName() : "") ?? [];

    // A name may be followed by an order, a collation, or MySQL's length of a prefix.
    private static bool IsColumn(SqlCursor item)
    {
        var next = item.Peek(1);
        var hasPrefixLength = next.Text == "(" && item.Peek(2).Text is [>= '0' and <= '9', ..];
        var standsAlone = next.Kind != SqlTokenKind.Symbol || next.Text.Length == 0;
        return item.Current.Kind != SqlTokenKind.Symbol && (standsAlone || hasPrefixLength);
    }

    private static bool TakeInlineOption(SqlCursor sql)
    {
        if (sql.Take("ON", "DELETE") || sql.Take("ON", "UPDATE") || sql.Take("ON", "CONFLICT"))
        {
            sql.TakeAny("SET", "NO");
            sql.Skip();
            return true;
        }

        if (sql.TakeAny("MATCH", "INITIALLY"))
        {
            sql.Skip();
            return true;
        }

        return sql.Take("NOT", "DEFERRABLE") || sql.TakeAny("DEFERRABLE", "AUTOINCREMENT", "ASC", "DESC");
    }
}

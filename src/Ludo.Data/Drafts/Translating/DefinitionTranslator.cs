using System.Text.RegularExpressions;
using Ludo.Data.Dialects;

namespace Ludo.Data;

/// <summary>Translates the columns, keys and indexes that were written by hand, as far as that is safe.</summary>
internal sealed partial class DefinitionTranslator(ScriptedSchema source, ColumnTypes sourceTypes, ModelSchema model)
{
    private readonly Dialect dialect = model.Schema.Dialect;

    public static ColumnDefinition? FindColumn(TableDefinition? table, string name) =>
        table?.Columns.Find(column => column.Name.Equals(name, StringComparison.OrdinalIgnoreCase));

    /// <summary>Whether a constraint of the model does the job of one in another dialect.</summary>
    public static bool Covers(ConstraintDefinition inModel, ConstraintDefinition other)
    {
        if (inModel.Kind == ConstraintKind.PrimaryKey && other.Kind == ConstraintKind.PrimaryKey)
            return true;
        var isAsStrong = other.IsIndexed
            ? inModel.IsIndexed && (inModel.IsUnique || !other.IsUnique)
            : inModel.Principal is not null;
        return isAsStrong && inModel.Columns.SequenceEqual(other.Columns, StringComparer.OrdinalIgnoreCase);
    }

    /// <summary>The name that the application's own SQL will find, if it is spelt there as in the scripts.</summary>
    public string NameOf(string name)
    {
        var isQuoted = source.AllUps.Exists(ups => ups.Text.Contains($"\"{name}\"", StringComparison.Ordinal));
        return isQuoted ? name : dialect.FoldIdentifier(name);
    }

    /// <param name="table">The column's table.</param>
    /// <param name="column">A column that the model lacks.</param>
    /// <param name="type">The type that it must have, if that is settled.</param>
    public ColumnDefinition Translate(TableDefinition table, ColumnDefinition column, string? type)
    {
        var names = source.Schema.Names;
        var isKey = table.Constraints.Exists(each => each.Columns.Contains(column.Name, names));
        var isRowId =
            source.Schema.Dialect.RebuildsTables
            && source.Schema.AreSame(table.PrimaryKey?.Columns ?? [], [column.Name])
            && sourceTypes.AreSame(column.Type, "INTEGER");
        var identities = model.Schema.Tables.SelectMany(each => each.Columns).Select(each => each.Identity);
        var translated = new ColumnDefinition(NameOf(column.Name), type ?? TypeOf(column, isKey))
        {
            Identity = isRowId || column.IsNumbered ? identities.FirstOrDefault(each => each is not null) : null,
        };
        return translated.AsNullable(column.IsNullable);
    }

    /// <summary>Null for a default that is more than a plain value or the current time.</summary>
    public string? TranslateDefault(ColumnDefinition column, ColumnDefinition translated)
    {
        var value = SqlText.WithoutCast(column.Default)!;
        if (value.StartsWith("CURRENT_", StringComparison.OrdinalIgnoreCase))
            return $"({value})";
        if (!PlainValue().IsMatch(value))
            return null;
        if (model.Types.ClrTypeOf(translated.Type) == typeof(bool))
            return value.Trim('\'').ToUpperInvariant() is "0" or "FALSE" or "F" ? "FALSE" : "TRUE";

        // MySQL takes a default for a long text only in parentheses.
        return value.StartsWith('\'') ? $"({value})" : value;
    }

    /// <summary>Null for one with an expression in it, or on a column that was not translated.</summary>
    public ConstraintDefinition? Translate(
        ConstraintDefinition constraint,
        TableDefinition table,
        TableDefinition? principal
    )
    {
        var columns = constraint.Columns.Select(name => FindColumn(table, name)?.Name).OfType<string>().ToList();
        var referenced = source.Schema.PrincipalColumnsOf(constraint);
        var principalColumns = referenced.Select(name => FindColumn(principal, name)?.Name).OfType<string>().ToList();
        var hasExpression =
            constraint.Kind == ConstraintKind.Check
            || (constraint.Kind == ConstraintKind.Index && constraint.Options.Length > 0)
            || SqlText.Mentions(constraint.Body, "collate", source.Schema.Dialect)
            || constraint.Modifier is not (null or "UNIQUE");
        var lacksPrincipal =
            constraint.Principal is not null && (principal is null || principalColumns.Count < columns.Count);
        if (hasExpression || lacksPrincipal || columns.Count < constraint.Columns.Count)
            return null;

        var hasName = constraint.Name is not null && constraint.Kind != ConstraintKind.PrimaryKey;
        return new ConstraintDefinition(constraint.Kind, hasName ? NameOf(constraint.Name!) : null)
        {
            Columns = columns,
            Body = SqlText.ColumnList(columns, dialect),
            Modifier = constraint.Modifier,
            Principal = principal?.Name,
            PrincipalColumns = principalColumns,
            Options = string.Join(' ', Actions().Matches(constraint.Options).Select(match => match.Value)),
        };
    }

    // SQLite takes any name as a type, and its provider knows few of them.
    private string TypeOf(ColumnDefinition column, bool isKey)
    {
        if (StandardType().IsMatch(column.Type))
            return column.Type;

        bool Says(string word) => column.Type.Contains(word, StringComparison.OrdinalIgnoreCase);
        var clrType = sourceTypes.ClrTypeOf(column.Type);
        if (Says("bool"))
            clrType = typeof(bool);
        else if (Says("datetime") || Says("timestamp"))
            clrType = typeof(DateTime);
        else if (Says("numeric") || Says("decimal"))
            clrType = typeof(decimal);
        else if (clrType == typeof(byte[]) && source.Schema.Dialect.RebuildsTables && !Says("blob"))
            clrType = null;
        return model.Types.StoreTypeOf(clrType ?? typeof(string), isKey)
            ?? model.Types.StoreTypeOf(typeof(string), isKey)!;
    }

    [GeneratedRegex(
        @"^(date|(varchar|char|decimal|numeric)\s*\([0-9, ]+\))$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex StandardType();

    [GeneratedRegex(
        @"^(-?[0-9.]+|true|false|'([^'\\]|'')*')$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex PlainValue();

    [GeneratedRegex(
        @"ON\s+(DELETE|UPDATE)\s+((SET|NO)\s+)?\w+",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Actions();
}

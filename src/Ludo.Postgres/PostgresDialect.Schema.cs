using System.Globalization;
using Ludo.Data.Dialects;

namespace Ludo.Postgres;

// What drafts need to know.
internal sealed partial class PostgresDialect
{
    private const int MaxNameLength = 63;

    protected override string DefaultSchema => "public";

    protected override string FoldIdentifier(string name) =>
        string.Concat(name.Select(c => char.IsAsciiLetterUpper(c) ? char.ToLowerInvariant(c) : c));

    protected override bool IsOwnSyntax(SqlStatement statement) =>
        statement.StartsWith("DO")
        || statement.StartsWith("CREATE", "EXTENSION")
        || statement.StartsWith("CREATE", "TYPE")
        || statement.Contains("bigserial")
        || statement.Contains("timestamptz")
        || statement.Contains("jsonb")
        || (statement.Contains("GENERATED") && statement.Contains("IDENTITY"));

    protected override string GetImplicitName(
        ConstraintKind kind,
        string table,
        IReadOnlyList<string> columns,
        int attempt
    )
    {
        var label = kind switch
        {
            ConstraintKind.PrimaryKey => "pkey",
            ConstraintKind.Unique => "key",
            ConstraintKind.ForeignKey => "fkey",
            ConstraintKind.Check => "check",
            _ => "idx",
        };
        var suffix = attempt == 0 ? label : label + attempt.ToString(CultureInfo.InvariantCulture);
        var namesColumns = kind == ConstraintKind.Check ? columns.Count == 1 : kind != ConstraintKind.PrimaryKey;
        var middle = namesColumns ? string.Join('_', columns) : "";

        // The server shortens the longer part until the whole fits.
        var room = MaxNameLength - suffix.Length - (middle.Length == 0 ? 1 : 2);
        while (table.Length + middle.Length > room)
        {
            if (table.Length > middle.Length)
                table = table[..^1];
            else
                middle = middle[..^1];
        }

        return middle.Length == 0 ? $"{table}_{suffix}" : $"{table}_{middle}_{suffix}";
    }

    protected override string RenameConstraint(TableName table, ConstraintKind kind, string oldName, string newName) =>
        kind == ConstraintKind.Index
            ? $"ALTER INDEX {QuoteName(table with { Name = oldName })} RENAME TO {QuoteIdentifier(newName)}"
            : $"ALTER TABLE {QuoteName(table)} RENAME CONSTRAINT {QuoteIdentifier(oldName)} "
                + $"TO {QuoteIdentifier(newName)}";

    protected override IEnumerable<string> AlterColumn(
        TableName table,
        ColumnDefinition before,
        ColumnDefinition after,
        bool convertsValues
    )
    {
        var column = QuoteIdentifier(after.Name);
        var alter = $"ALTER TABLE {QuoteName(table)} ALTER COLUMN {column}";
        var type = WithoutSerial(after.Type);
        var changesType = before.Type != after.Type || before.Collation != after.Collation;
        var changesIdentity = before.Identity != after.Identity;

        // USING does not convert the default.
        var changesDefault = before.Default != after.Default || convertsValues;

        if (changesIdentity && before.Identity is not null)
            yield return $"{alter} DROP IDENTITY";
        if (before.Default is not null && (after.Default is null || convertsValues))
            yield return $"{alter} DROP DEFAULT";
        if (changesType)
        {
            var collation = after.Collation is null ? "" : $" COLLATE {after.Collation}";
            var conversion = convertsValues ? Conversion(column, WithoutSerial(before.Type), type) : "";
            yield return $"{alter} TYPE {type}{collation}{conversion}";
        }

        if (changesDefault && after.Default is not null)
            yield return $"{alter} SET DEFAULT {after.Default}";
        if (before.IsNullable != after.IsNullable)
            yield return after.IsNullable ? $"{alter} DROP NOT NULL" : $"{alter} SET NOT NULL";
        if (changesIdentity && after.Identity is not null)
        {
            yield return $"{alter} ADD {after.Identity}";
            yield return ContinueIdentity(table, after.Name);
        }

        // A serial column's sequence has a type of its own, which would still limit it.
        if (changesType && type != after.Type)
        {
            var sequence = SequenceOf(table, after.Name);
            yield return $"DO $$ BEGIN EXECUTE format('ALTER SEQUENCE %s AS {type}', {sequence}); END $$";
        }
    }

    protected override string ContinueIdentity(TableName table, string column) =>
        $"SELECT setval({SequenceOf(table, column)}, greatest(max({QuoteIdentifier(column)}), 0) + 1, false) "
        + $"FROM {QuoteName(table)}";

    private static string WithoutSerial(string type) =>
        type.ToUpperInvariant() switch
        {
            "SMALLSERIAL" or "SERIAL2" => "smallint",
            "SERIAL" or "SERIAL4" => "integer",
            "BIGSERIAL" or "SERIAL8" => "bigint",
            _ => type,
        };

    private static string Conversion(string column, string oldType, string newType)
    {
        static bool Is(string type, string word) => type.Contains(word, StringComparison.OrdinalIgnoreCase);

        // Anything converts to text by itself. A cast would cut off what is too long, with no error.
        var isText = (Is(newType, "char") || Is(newType, "text")) && !newType.EndsWith(']');
        if (isText)
            return "";

        // Of the numbers, only integer has casts to and from boolean.
        if (Is(oldType, "bool"))
            return $" USING {column}::integer::{newType}";
        return Is(newType, "bool") ? $" USING {column}::text::{newType}" : $" USING {column}::{newType}";
    }

    private static string Literal(string text) => $"'{text.Replace("'", "''", StringComparison.Ordinal)}'";

    private string SequenceOf(TableName table, string column) =>
        $"pg_get_serial_sequence({Literal(QuoteName(table))}, {Literal(column)})";
}

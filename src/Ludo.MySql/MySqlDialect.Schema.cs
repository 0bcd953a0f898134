using Ludo.Data.Dialects;

namespace Ludo.MySql;

// What drafts need to know.
internal sealed partial class MySqlDialect
{
    protected override bool ForeignKeysNeedIndexes => true;

    protected override bool IdentityNeedsKey => true;

    // MariaDB has both of these, but a script is for MySQL as well.
    protected override bool SupportsSequences => false;

    protected override bool RenamesInExpressions => false;

    protected override bool IsOwnSyntax(SqlStatement statement) =>
        statement.Contains("AUTO_INCREMENT") || statement.Contains("InnoDB") || statement.Contains("utf8mb4");

    // A primary key is always called PRIMARY.
    protected override bool UsesNameOf(ConstraintKind kind) => kind != ConstraintKind.PrimaryKey;

    // MySQL and MariaDB name checks differently.
    protected override string? GetImplicitName(
        ConstraintKind kind,
        string table,
        IReadOnlyList<string> columns,
        int attempt
    ) =>
        kind switch
        {
            ConstraintKind.ForeignKey => $"{table}_ibfk_{attempt + 1}",
            ConstraintKind.Unique or ConstraintKind.Index when columns is [var first, ..] => attempt == 0
                ? first
                : $"{first}_{attempt + 1}",
            _ => null,
        };

    protected override string GetNameAfterRename(string name, string oldTable, string newTable) =>
        name.StartsWith($"{oldTable}_ibfk_", StringComparison.Ordinal) ? newTable + name[oldTable.Length..] : name;

    protected override string DropConstraint(TableName table, ConstraintKind kind, string name)
    {
        var what = kind switch
        {
            ConstraintKind.PrimaryKey => "PRIMARY KEY",
            ConstraintKind.ForeignKey => $"FOREIGN KEY {QuoteIdentifier(name)}",
            ConstraintKind.Check => $"CONSTRAINT {QuoteIdentifier(name)}",
            _ => $"INDEX {QuoteIdentifier(name)}",
        };
        return $"ALTER TABLE {QuoteName(table)} DROP {what}";
    }

    protected override string? RenameConstraint(TableName table, ConstraintKind kind, string oldName, string newName) =>
        kind is ConstraintKind.Index or ConstraintKind.Unique
            ? $"ALTER TABLE {QuoteName(table)} RENAME INDEX {QuoteIdentifier(oldName)} TO {QuoteIdentifier(newName)}"
            : null;

    protected override IEnumerable<string> AlterColumn(
        TableName table,
        ColumnDefinition before,
        ColumnDefinition after,
        bool convertsValues
    )
    {
        // Otherwise a row whose key is 0 would get another.
        if (after.Identity is not null)
            yield return "SET sql_mode = concat(@@sql_mode, ',NO_AUTO_VALUE_ON_ZERO')";
        yield return $"ALTER TABLE {QuoteName(table)} MODIFY COLUMN {after.ToSql(this)}";
    }
}

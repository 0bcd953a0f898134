namespace Ludo.Data.Dialects;

// What drafts need to know. The defaults are standard SQL.
public abstract partial class Dialect
{
    /// <summary>Whether a database can have several schemas. If not, the schemas of an EF model are ignored.</summary>
    public virtual bool SupportsSchemas => false;

    /// <summary>Compares the names of tables, columns and indexes. The default ignores case.</summary>
    public virtual StringComparer IdentifierComparer => StringComparer.OrdinalIgnoreCase;

    /// <summary>Whether a table is changed by copying its rows into a new one, as on SQLite.</summary>
    internal virtual bool RebuildsTables => false;

    /// <summary>The schema that a name without one is usually in, such as <c>public</c>.</summary>
    protected internal virtual string? DefaultSchema => null;

    /// <summary>Whether an index cannot be dropped while a foreign key of its table uses it.</summary>
    protected internal virtual bool ForeignKeysNeedIndexes => false;

    /// <summary>Whether a column can be numbered by the database only while it is a key.</summary>
    protected internal virtual bool IdentityNeedsKey => false;

    /// <summary>Whether renaming a column also renames it in checks and computed columns.</summary>
    protected internal virtual bool RenamesInExpressions => true;

    /// <summary>Whether a database can have sequences. If not, those of an EF model are ignored.</summary>
    protected internal virtual bool SupportsSequences => true;

    /// <summary>The name that the database gives to an identifier that is written without quotes.</summary>
    protected internal virtual string FoldIdentifier(string name) => name;

    /// <summary>Whether a statement can be only for this dialect, so that others need a script of their own.</summary>
    protected internal virtual bool IsOwnSyntax(SqlStatement statement) => false;

    /// <summary>Whether the database uses the name that a script gives to this kind of constraint.</summary>
    protected internal virtual bool UsesNameOf(ConstraintKind kind) => true;

    /// <summary>The name that the database makes up for a constraint that has none, or null if it is unknown.</summary>
    /// <param name="kind">The kind of constraint.</param>
    /// <param name="table">The name of its table.</param>
    /// <param name="columns">The columns that it uses.</param>
    /// <param name="attempt">0 for the first choice, 1 for the name to use if that is taken, and so on.</param>
    protected internal virtual string? GetImplicitName(
        ConstraintKind kind,
        string table,
        IReadOnlyList<string> columns,
        int attempt
    ) => null;

    /// <summary>A constraint's name after its table has been renamed. The default leaves it as it is.</summary>
    protected internal virtual string GetNameAfterRename(string name, string oldTable, string newTable) => name;

    /// <summary>The statement that drops a constraint or an index. No statement here ends with a semicolon.</summary>
    protected internal virtual string DropConstraint(TableName table, ConstraintKind kind, string name) =>
        kind == ConstraintKind.Index
            ? $"DROP INDEX {QuoteName(table with { Name = name })}"
            : $"ALTER TABLE {QuoteName(table)} DROP CONSTRAINT {QuoteIdentifier(name)}";

    /// <summary>The statement that renames a constraint or an index, or null to drop it and add it again.</summary>
    protected internal virtual string? RenameConstraint(
        TableName table,
        ConstraintKind kind,
        string oldName,
        string newName
    ) => null;

    /// <summary>The statements that change a column's type, collation, nullability, default or identity.</summary>
    /// <param name="table">Its table.</param>
    /// <param name="before">The column as it is.</param>
    /// <param name="after">The column as it should be, with the same name.</param>
    /// <param name="convertsValues">Whether its values become another kind of value, as from text to numbers.</param>
    protected internal virtual IEnumerable<string> AlterColumn(
        TableName table,
        ColumnDefinition before,
        ColumnDefinition after,
        bool convertsValues
    )
    {
        var alter = $"ALTER TABLE {QuoteName(table)} ALTER COLUMN {QuoteIdentifier(after.Name)}";
        if (before.Identity is not null && before.Identity != after.Identity)
            yield return $"{alter} DROP IDENTITY";
        if (before.Default is not null && after.Default is null)
            yield return $"{alter} DROP DEFAULT";
        if (before.Type != after.Type || before.Collation != after.Collation)
        {
            var collation = after.Collation is null ? "" : $" COLLATE {after.Collation}";
            yield return $"{alter} SET DATA TYPE {after.Type}{collation}";
        }

        if (after.Default is not null && before.Default != after.Default)
            yield return $"{alter} SET DEFAULT {after.Default}";
        if (before.IsNullable != after.IsNullable)
            yield return after.IsNullable ? $"{alter} DROP NOT NULL" : $"{alter} SET NOT NULL";
        if (after.Identity is not null && before.Identity != after.Identity)
            yield return $"{alter} ADD {after.Identity}";
    }

    /// <summary>The statement that makes a column's identity continue after its rows, or null if it does.</summary>
    protected internal virtual string? ContinueIdentity(TableName table, string column) => null;

    /// <summary>Quotes a name, with its schema if it has one.</summary>
    protected internal string QuoteName(TableName name) => QuoteName(name.Schema, name.Name);
}

using Ludo.Data.Dialects;

namespace Ludo.Data;

// What drafts need to know.
internal sealed partial class SqliteDialect
{
    internal override bool RebuildsTables => true;

    protected internal override bool SupportsSequences => false;

    protected internal override bool IsOwnSyntax(SqlStatement statement) =>
        statement.StartsWith("PRAGMA") || statement.Contains("AUTOINCREMENT");

    // An error names the columns of any other kind.
    protected internal override bool UsesNameOf(ConstraintKind kind) =>
        kind is ConstraintKind.Index or ConstraintKind.Check;
}

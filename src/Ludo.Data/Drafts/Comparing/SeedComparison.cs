using Ludo.Data.Dialects;
using Row = System.Collections.Generic.Dictionary<string, string>;

namespace Ludo.Data;

/// <summary>Drafts the rows of <c>HasData</c> that a table's scripts do not insert, or give other values.</summary>
/// <remarks>It deletes none, since other rows may refer to them by now.</remarks>
/// <param name="comparison">The comparison of the schemas, whose target gets the statements.</param>
/// <param name="scripted">The schema of the scripts, with their rows.</param>
internal sealed class SeedComparison(SchemaComparison comparison, Schema scripted)
{
    private readonly Dialect dialect = scripted.Dialect;

    /// <summary>The statements that undo the changes, in order.</summary>
    public List<string> Downs { get; } = [];

    public void Run()
    {
        foreach (var wanted in comparison.Model.Schema.Tables.Where(table => table.Rows.Count > 0))
        {
            var isComparable = comparison.Before.Find(wanted.Name) is { IsExternal: false };
            if (isComparable && scripted.Find(wanted.Name) is { HasUnknownRows: false } existing)
                Compare(existing.Rows, wanted, comparison.Target.Find(wanted.Name)!);
        }
    }

    private void Compare(List<Row> rows, TableDefinition wanted, TableDefinition table)
    {
        // A row whose key the database chose could be any of them.
        var key = wanted.PrimaryKey?.Columns ?? [];
        if (!rows.Concat(wanted.Rows).All(row => key.All(row.ContainsKey)))
            return;
        bool HaveSameKey(Row one, Row other) =>
            key.All(column => SqlText.AreSameValue(one[column], other[column], dialect));

        List<string> statements = [];
        var missing = wanted.Rows.FindAll(want => !rows.Exists(row => HaveSameKey(row, want)));
        foreach (var want in missing)
        {
            var columns = SqlText.ColumnList(want.Keys, dialect);
            statements.Add(
                $"INSERT INTO {dialect.QuoteName(table.Name)} {columns}\nVALUES ({string.Join(", ", want.Values)})"
            );
            Downs.Insert(0, $"DELETE FROM {dialect.QuoteName(table.Name)} WHERE {Pairs(key, want, " AND ")}");
        }

        if (missing.Count > 0)
        {
            var numbered = table.Columns.Where(column => column.Identity is not null);
            statements.AddRange(
                numbered.Select(column => dialect.ContinueIdentity(table.Name, column.Name)).OfType<string>()
            );
            comparison.Findings.Add(
                $"The scripts lack {missing.Count} of the rows of HasData for {table.Name}.",
                table.IsDrafted
            );
        }

        foreach (var want in wanted.Rows.Except(missing))
        {
            var current = rows.FindLast(row => HaveSameKey(row, want))!;
            if (Update(current, want, table, Pairs(key, want, " AND ")) is { } update)
                statements.Add(update);
        }

        table.RowStatements = statements;
        var extra = rows.Find(row => !wanted.Rows.Exists(want => HaveSameKey(row, want)));
        if (extra is not null && table.IsDrafted)
        {
            var example = Pairs(key, extra, " AND ");
            comparison.Findings.Notes.Add(
                $"The scripts give {table.Name} rows that HasData lacks, as where {example}. Drafts delete no rows."
            );
        }
    }

    private string? Update(Row row, Row want, TableDefinition table, string condition)
    {
        string Current(string column) => row.GetValueOrDefault(column) ?? table.FindColumn(column)?.Default ?? "NULL";

        var changed = want
            .Keys.Where(column => !SqlText.AreEquivalent(Current(column), want[column], dialect))
            .ToList();
        if (changed.Count == 0)
            return null;

        var update = $"UPDATE {dialect.QuoteName(table.Name)} SET";
        var overwritten = changed.FindAll(column => comparison.Before.Find(table.Name)!.FindColumn(column) is not null);
        comparison.Findings.Add($"The rows of HasData for {table.Name} have changed.", isGap: false);
        if (overwritten.Count > 0)
        {
            var oldValues = overwritten.ToDictionary(column => column, Current);
            Downs.Insert(0, $"{update} {Pairs(overwritten, oldValues, ", ")} WHERE {condition}");
            comparison.Findings.Notes.Add(
                $"This overwrites values in {table.Name} with those of HasData, even if they were edited since."
            );
        }

        return $"{update} {Pairs(changed, want, ", ")} WHERE {condition}";
    }

    private string Pairs(IEnumerable<string> columns, Row row, string separator) =>
        string.Join(separator, columns.Select(column => $"{dialect.QuoteIdentifier(column)} = {row[column]}"));
}

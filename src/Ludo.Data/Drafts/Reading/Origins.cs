using System.Text.RegularExpressions;
using Ludo.Data.Dialects;

namespace Ludo.Data;

/// <summary>Tells what drafts made from the model from what was written by hand.</summary>
/// <remarks>
/// Only the former is out of date once the model lacks it. Most of it shows by the names that EF Core gives, such as
/// <c>PK_Books</c>. A draft lists the rest in comments. When in doubt, a thing counts as written by hand.
/// </remarks>
internal sealed partial class Origins
{
    private const string DraftedPrefix = "Drafted from the model for ";
    private const string FromModelPrefix = "!FromModel ";
    private const string KeepPrefix = "!Keep ";

    private readonly Dialect dialect;
    private readonly HashSet<string> listed;
    private readonly HashSet<string> kept;
    private readonly HashSet<string> writtenByHand = new(StringComparer.OrdinalIgnoreCase);

    public Origins(Dialect dialect, IReadOnlyList<Script> scripts)
    {
        this.dialect = dialect;
        StartsWithDraft = scripts is [var first, ..] && DraftedFor(first) is not null;
        listed = [.. scripts.SelectMany(script => CommentsAfter(FromModelPrefix, script))];
        kept = new(scripts.SelectMany(script => CommentsAfter(KeepPrefix, script)), StringComparer.OrdinalIgnoreCase);
        foreach (var script in scripts.Where(script => DraftedFor(script) is null))
        {
            foreach (var statement in script.Ups.Statements.Where(each => !LooksDrafted(each, script)))
                AddWrittenByHand(statement);
        }
    }

    /// <summary>Whether the first script has the heading of a draft, which the first release did not write.</summary>
    public bool StartsWithDraft { get; }

    /// <summary>The comment that a draft starts with.</summary>
    public static string Heading(Dialect dialect) => $"{DraftedPrefix}{dialect.Name}.";

    /// <summary>The comment that tells later drafts to leave something alone.</summary>
    public static string KeepComment(string name) => KeepPrefix + name;

    /// <summary>The dialect that a script says it was drafted for, if it says so.</summary>
    public static string? DraftedFor(Script script) =>
        CommentsAfter(DraftedPrefix, script).FirstOrDefault()?.TrimEnd('.');

    public bool IsKept(params string?[] spellings) => spellings.OfType<string>().Any(kept.Contains);

    /// <summary>Sets <c>IsDrafted</c> throughout a schema that the scripts made.</summary>
    public void Mark(Schema schema)
    {
        foreach (var table in schema.Tables)
        {
            table.IsDrafted = IsDrafted(table);
            table.IsExternal |= IsKept(table.Name.Spellings());
            for (var index = 0; index < table.Columns.Count; index++)
            {
                var column = table.Columns[index];
                table.Columns[index] = column with
                {
                    IsDrafted = IsDrafted(table, column),
                    HasDraftedDefault = listed.Contains(DefaultEntry(table, column)),
                };
            }

            table.ChangeConstraints(constraint => constraint with { IsDrafted = IsDrafted(table, constraint) });
        }

        for (var index = 0; index < schema.Sequences.Count; index++)
        {
            var sequence = schema.Sequences[index];
            var isDrafted = listed.Contains(Entry(sequence)) && !IsKept(sequence.Name.Spellings());
            schema.Sequences[index] = sequence with { IsDrafted = isDrafted };
        }
    }

    /// <summary>The comments without which <see cref="Mark"/> would miss something that is drafted.</summary>
    public IEnumerable<string> CommentsFor(Schema schema)
    {
        var sequences = schema.Sequences.Where(sequence => sequence.IsDrafted).Select(Entry);
        var entries = schema.Tables.SelectMany(UnrecognizedIn).Concat(sequences);
        return entries.Except(listed).Select(entry => FromModelPrefix + entry);
    }

    private static IEnumerable<string> CommentsAfter(string prefix, Script script) =>
        script
            .Comments.Where(comment => comment.StartsWith(prefix, StringComparison.OrdinalIgnoreCase))
            .Select(comment => comment[prefix.Length..].Trim());

    // The first release wrote no heading, and left a blank line after each marker.
    private static bool LooksDrafted(SqlStatement statement, Script script)
    {
        if (statement.StartsWith("CREATE", "TABLE"))
            return statement.Sql.Contains("CONSTRAINT \"PK_", StringComparison.Ordinal);
        var hasLayout = script.Ups.Text.StartsWith('\n') && script.Downs.Text.StartsWith('\n');
        return hasLayout && DraftedAddition().IsMatch(statement.Sql);
    }

    private static string Entry(SequenceDefinition sequence) => $"sequence {sequence.Name}";

    private static string Entry(TableDefinition table) => $"table {table.Name}";

    private static string Entry(TableDefinition table, ColumnDefinition column) => $"column {table.Name}.{column.Name}";

    private static string Entry(ConstraintDefinition constraint) =>
        $"{(constraint.Kind == ConstraintKind.Index ? "index" : "constraint")} {constraint.Name}";

    private static string? ConventionalName(TableDefinition table, ConstraintDefinition constraint)
    {
        var columns = string.Join('_', constraint.Columns);
        return constraint.Kind switch
        {
            ConstraintKind.Index => $"IX_{table.Name.Name}_{columns}",
            ConstraintKind.Unique => $"AK_{table.Name.Name}_{columns}",
            ConstraintKind.ForeignKey => $"FK_{table.Name.Name}_{constraint.Principal!.Name}_{columns}",
            _ => null,
        };
    }

    private static string DefaultEntry(TableDefinition table, ColumnDefinition column) =>
        $"default {table.Name}.{column.Name} = {column.Default?.ReplaceLineEndings(" ")}";

    private IEnumerable<string> UnrecognizedIn(TableDefinition table)
    {
        if (table.IsDrafted && !IsDrafted(table))
            yield return Entry(table);
        foreach (var column in table.Columns)
        {
            if (column.IsDrafted && !IsDrafted(table, column))
                yield return Entry(table, column);
            if (column is { HasDraftedDefault: true, Default: not null })
                yield return DefaultEntry(table, column);
        }

        foreach (var constraint in table.Constraints.Where(each => each.IsDrafted && !IsDrafted(table, each)))
            yield return Entry(constraint);
    }

    private bool IsDrafted(TableDefinition table)
    {
        var hasDraftedKey = table.PrimaryKey?.Name?.StartsWith("PK_", StringComparison.Ordinal) == true;
        return listed.Contains(Entry(table)) || (hasDraftedKey && !writtenByHand.Contains(table.Name.Name));
    }

    private bool IsDrafted(TableDefinition table, ColumnDefinition column)
    {
        if (IsKept(table.Name.Spellings(column.Name)))
            return false;
        return listed.Contains(Entry(table, column))
            || (table.IsDrafted && !writtenByHand.Contains($"{table.Name.Name}.{column.Name}"));
    }

    private bool IsDrafted(TableDefinition table, ConstraintDefinition constraint)
    {
        if (IsKept(constraint.Name))
            return false;
        if (listed.Contains(Entry(constraint)))
            return true;
        if (!table.IsDrafted || writtenByHand.Contains($"{table.Name.Name}.{constraint.Name}"))
            return false;

        // The first release gave no name to a foreign key that it added on SQLite.
        if (constraint is { Kind: ConstraintKind.ForeignKey, Name: null, InlineColumn: { } column })
            return table.FindColumn(column)?.IsDrafted == true;
        return constraint.Kind == ConstraintKind.PrimaryKey
            || (constraint.Name is not null && constraint.Name == ConventionalName(table, constraint));
    }

    private void AddWrittenByHand(SqlStatement statement)
    {
        if (!statement.MayChangeSchema)
            return;
        var sql = new SqlCursor(statement.Sql, dialect);
        if (sql.Take("CREATE", "TABLE"))
        {
            sql.Take("IF", "NOT", "EXISTS");
            writtenByHand.Add(sql.TakeTableName().Name);
        }
        else if (sql.Take("ALTER", "TABLE"))
        {
            sql.Take("IF", "EXISTS");
            sql.Take("ONLY");
            var table = sql.TakeTableName().Name;
            var names = sql.Remaining.Select(token => SqlText.NameOf(token, dialect)).OfType<string>();
            writtenByHand.UnionWith(names.Select(name => $"{table}.{name}"));
        }
        else if (sql.Take("CREATE", "INDEX") || sql.Take("CREATE", "UNIQUE", "INDEX"))
        {
            sql.Take("CONCURRENTLY");
            sql.Take("IF", "NOT", "EXISTS");
            var index = sql.TakeName();
            sql.Take("ON");
            writtenByHand.Add($"{sql.TakeTableName().Name}.{index}");
        }
    }

    [GeneratedRegex("""^(ALTER TABLE \S+ ADD (CONSTRAINT )?"|CREATE (UNIQUE )?INDEX "IX_)""")]
    private static partial Regex DraftedAddition();
}

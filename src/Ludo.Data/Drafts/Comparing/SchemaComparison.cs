using Ludo.Data.Dialects;

namespace Ludo.Data;

/// <summary>Decides what a schema should become: what the model says, with all that is not the model's.</summary>
internal sealed class SchemaComparison
{
    private readonly DraftChoices choices;

    /// <param name="before">The schema of the scripts, after any renames.</param>
    /// <param name="model">The model.</param>
    /// <param name="origins">What the scripts say about their parts.</param>
    /// <param name="choices">What to drop and what to keep.</param>
    public SchemaComparison(Schema before, ModelSchema model, Origins origins, DraftChoices choices)
    {
        Origins = origins;
        this.choices = choices;
        Before = before;
        Model = model;
        Target = before.Clone();

        CompareObjects();
        CompareSequences();
        var newTables = model.Schema.Tables.FindAll(table => !Exists(table.Name));
        var own = before.Tables.Where(table => !table.IsExternal || origins.IsKept(table.Name.Spellings()));
        foreach (var table in own.Where(table => !model.Maps(table.Name)))
            CompareLeftover(table, newTables);
        foreach (var wanted in model.Schema.Tables)
        {
            if (Target.Find(wanted.Name) is { } table)
                CompareTable(table, wanted);
        }

        foreach (var table in newTables)
        {
            Target.Tables.Add(table.Clone());
            Findings.Add($"The table {table.Name} is missing.", isGap: !before.IsIncomplete);
        }

        foreach (var table in Target.Tables)
            table.ForeignKeys.ToList().ForEach(key => KeepReferencedKey(table, key));
        NoteLostConstraints();
    }

    public Schema Before { get; }

    public ModelSchema Model { get; }

    public Origins Origins { get; }

    public Schema Target { get; }

    public Findings Findings { get; } = new();

    /// <summary>The names that could be dropped, whether or not that was asked for.</summary>
    public HashSet<string> Droppable { get; } = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>Whether a person has asked to drop something that the model lacks.</summary>
    public bool ShouldDrop(string name)
    {
        Droppable.Add(name);
        return choices.Drops.Contains(name);
    }

    /// <summary>The same, for a table or one of its columns.</summary>
    public bool ShouldDrop(TableName table, string? column)
    {
        var byShortName = ShouldDrop(FlagNameOf(table, column));
        var byFullName = ShouldDrop(table.Spellings(column)[^1]);
        return byShortName || byFullName;
    }

    /// <summary>Leaves a table or a column for a person to decide on, unless that has been done.</summary>
    public void AddLeftover(TableName table, string? column, IEnumerable<string> newNames)
    {
        var name = FlagNameOf(table, column);
        if (!choices.Keeps.Contains(name) && !Origins.IsKept(table.Spellings(column)))
            Findings.Leftovers.Add(new Leftover(name, IsTable: column is null, [.. newNames]));
    }

    /// <summary>Warns of the views and triggers that may use a table, or one of its columns.</summary>
    public void NoteDependents(TableName table, string? column, string change)
    {
        var dialect = Target.Dialect;
        var dependents = Target.Objects.Where(each =>
            each.Kind is SchemaObject.View or SchemaObject.Trigger
            && SqlText.Mentions(each.Sql, table.Name, dialect)
            && (column is null || SqlText.Mentions(each.Sql, column, dialect))
        );
        var name = column is null ? $"{table}" : $"{table}.{column}";
        foreach (var each in dependents)
        {
            var kind = each.Kind == SchemaObject.View ? "view" : "trigger";
            Findings.Notes.Add(
                $"The {kind} {each.Name} seems to use {name}, which {change}. "
                    + $"Drop or replace the {kind} in this script."
            );
        }
    }

    private string FlagNameOf(TableName table, string? column) =>
        column is null ? Before.ShortNameOf(table) : $"{Before.ShortNameOf(table)}.{column}";

    private bool Exists(TableName table) =>
        Before.Find(table) is not null || Before.FindObject(SchemaObject.View, table) is not null;

    private void CompareTable(TableDefinition table, TableDefinition wanted)
    {
        if (table.HasUnknownColumns)
        {
            Findings.Notes.Add($"The scripts do not show the columns of {table.Name}, so it was not compared.");
            return;
        }

        new ColumnComparison(this, table, wanted).Run();
        new ConstraintComparison(this, table, wanted).Run();
        var setsComment = wanted.Comment is not null && wanted.Comment != table.Comment;
        if (setsComment && !table.IsExternal)
        {
            table.Comment = wanted.Comment;
            Findings.Add($"The comment on {table.Name} is not the model's.", isGap: false);
        }
    }

    private void CompareLeftover(TableDefinition table, List<TableDefinition> newTables)
    {
        if (ShouldDrop(table.Name, column: null))
        {
            Target.DropTable(Target.Find(table.Name)!);
            NoteDependents(table.Name, column: null, "is dropped");
            return;
        }

        // Most hand-written tables were never in the model, so one comes up only if a new table is much like it.
        int SharedColumns(TableDefinition other) =>
            other
                .Columns.Select(each => each.Name)
                .Intersect(table.Columns.Select(each => each.Name), StringComparer.OrdinalIgnoreCase)
                .Count();
        var candidates = newTables
            .Where(other => table.IsDrafted || 2 * SharedColumns(other) > table.Columns.Count)
            .OrderByDescending(SharedColumns)
            .Select(other =>
                other.Name.Name == table.Name.Name ? other.Name.ToString() : Model.Schema.ShortNameOf(other.Name)
            )
            .ToList();
        if (table.IsDrafted || candidates.Count > 0)
            AddLeftover(table.Name, column: null, candidates);
    }

    private void CompareObjects()
    {
        foreach (var wanted in Model.Schema.Objects)
        {
            var existing = Target.FindObject(wanted.Kind, wanted.Name);
            var name = $"{wanted.Kind.ToLowerInvariant()} {wanted.Name}";
            if (existing is null && !IsThereAnyway(wanted))
            {
                Target.Objects.Add(wanted);
                Findings.Add($"The {name} is missing.", isGap: false);
            }
            else if (existing is not null && wanted.Labels.Except(existing.Labels).ToList() is [_, ..] labels)
            {
                Target.Objects[Target.Objects.IndexOf(existing)] = existing with
                {
                    Labels = [.. existing.Labels, .. labels],
                };
                Findings.Add($"The {name} lacks {string.Join(", ", labels)}.", isGap: true);
            }
        }
    }

    // What a table uses must exist, though no script may show it.
    private bool IsThereAnyway(SchemaObject wanted)
    {
        if (wanted.Kind == SchemaObject.Schema)
            return Before.Tables.Exists(table => table.Name.Schema == wanted.Name.Name);
        return Before.Tables.Any(table =>
            table.Columns.Exists(column =>
            {
                var type =
                    column.Type.Length > 0 ? column.Type : Model.Schema.Find(table.Name)?.FindColumn(column.Name)?.Type;
                return SqlText.Mentions(type, wanted.Name.Name, Before.Dialect);
            })
        );
    }

    private void CompareSequences()
    {
        foreach (var wanted in Model.Schema.Sequences.Where(each => !Origins.IsKept(each.Name.Spellings())))
        {
            var existing = Target.FindSequence(wanted.Name);
            if (existing is null)
            {
                Target.Sequences.Add(wanted);
                Findings.Add($"The sequence {wanted.Name} is missing.", isGap: !Before.IsIncomplete);
            }
            else if (!existing.CountsLike(wanted))
            {
                Target.Sequences[Target.Sequences.IndexOf(existing)] = wanted with
                {
                    Start = existing.Start,
                    Type = existing.Type,
                };
                Findings.Add($"The sequence {wanted.Name} does not count as the model's does.", existing.IsDrafted);
            }
        }

        foreach (var extra in Before.Sequences.Where(each => Model.Schema.FindSequence(each.Name) is null))
        {
            // Its position is data, which a sequence with a new name would not have.
            if (ShouldDrop(extra.Name.ToString()))
                Target.Sequences.Remove(extra);
            else if (extra.IsDrafted)
                Findings.Notes.Add(
                    $"The model has no sequence {extra.Name}. It is kept, unless you draft with '--drop {extra.Name}'."
                );
        }
    }

    // A foreign key outside the model may need a key that the model has given up.
    private void KeepReferencedKey(TableDefinition table, ConstraintDefinition key)
    {
        var columns = Before.PrincipalColumnsOf(key);
        bool Covers(ConstraintDefinition each) => each.IsUnique && Target.AreSame(each.Columns, columns);

        var hadKey = Before.Find(key.Principal)?.Constraints.Exists(Covers) == true;
        if (!hadKey || Target.Find(key.Principal) is not { } principal)
            return;
        if (!Target.AreSame(Target.PrincipalColumnsOf(key), columns))
            table.Constraints[table.Constraints.IndexOf(key)] = key with { PrincipalColumns = columns };
        if (principal.Constraints.Exists(Covers))
            return;

        var name = $"UQ_{principal.Name.Name}_{string.Join('_', columns)}";
        var body = SqlText.ColumnList(columns, Target.Dialect);
        principal.Constraints.Add(new(ConstraintKind.Unique, name) { Columns = columns, Body = body });
    }

    private void NoteLostConstraints()
    {
        foreach (var table in Before.Tables.Where(table => Target.Find(table.Name) is not null))
        {
            bool IsDropped(TableName? owner, string column) =>
                Before.Find(owner)?.FindColumn(column) is not null && Target.Find(owner)?.FindColumn(column) is null;

            var lost = table.Constraints.Where(each =>
                table.Columns.Exists(column => IsDropped(table.Name, column.Name) && Before.Uses(each, column.Name))
                || Before.PrincipalColumnsOf(each).Any(column => IsDropped(each.Principal, column))
            );
            foreach (var constraint in lost.Where(each => !each.IsDrafted))
                Findings.Notes.Add($"This also drops {constraint.Describe(table.Name)}, which uses what is dropped.");
        }
    }
}

using Ludo.Data.Dialects;

namespace Ludo.Data;

/// <summary>Brings the columns of one table of the target into line with the model.</summary>
/// <remarks>
/// A drafted column follows the model exactly. A hand-written one changes only where it is at odds with the model,
/// and keeps what the model does not mention, such as a length or a default.
/// </remarks>
internal sealed class ColumnComparison(SchemaComparison comparison, TableDefinition table, TableDefinition wanted)
{
    private readonly Findings findings = comparison.Findings;
    private readonly ColumnTypes types = comparison.Model.Types;
    private readonly Dialect dialect = comparison.Target.Dialect;

    public void Run()
    {
        var added = wanted.Columns.FindAll(column => table.FindColumn(column.Name) is null);
        var extra = table.Columns.FindAll(column => wanted.FindColumn(column.Name) is null);
        if (!table.IsExternal)
        {
            extra.ForEach(column => CompareLeftover(column, added));
            foreach (var want in wanted.Columns.Where(column => !IsKept(column)))
                table.ChangeColumn(want.Name, have => Compare(have, want));
        }

        added.ForEach(Add);
    }

    private string NameOf(ColumnDefinition column) => $"{table.Name}.{column.Name}";

    private bool IsKept(ColumnDefinition column) => comparison.Origins.IsKept(table.Name.Spellings(column.Name));

    private bool IsIn(ConstraintDefinition? constraint, ColumnDefinition column) =>
        constraint?.Columns.Contains(column.Name, comparison.Target.Names) == true;

    // The first release did not draft changes to a column, so its drafts may have been edited or left behind.
    private bool MustMatch(ColumnDefinition column) => column.IsDrafted && comparison.Origins.StartsWithDraft;

    private void Add(ColumnDefinition column)
    {
        findings.Add($"The column {NameOf(column)} is missing.", isGap: !comparison.Before.IsIncomplete);

        // The rows that exist need a value, unless only the author can know it. As a default, it also lets the
        // previous release insert rows while this one is being deployed.
        var isKey = IsIn(wanted.PrimaryKey, column) || wanted.ForeignKeys.Any(key => IsIn(key, column));
        var needsEmptyValue = column.NeedsValue && !isKey;
        table.Columns.Add(
            needsEmptyValue ? column with { Default = comparison.Model.EmptyValueOf(table.Name, column) } : column
        );
    }

    private void CompareLeftover(ColumnDefinition column, List<ColumnDefinition> added)
    {
        var name = NameOf(column);
        var holdsNoData = column is { IsDrafted: true, Computed: not null };
        if (comparison.ShouldDrop(table.Name, column.Name) || holdsNoData)
        {
            comparison.Target.DropColumn(table, column.Name);
            comparison.NoteDependents(table.Name, column.Name, "is dropped");
            findings.Add($"The model has no column {name}.", isGap: false);
            return;
        }

        if (column.IsDrafted || added.Count > 0)
        {
            var candidates = added.OrderByDescending(each => types.AreSame(each.Type, column.Type));
            comparison.AddLeftover(table.Name, column.Name, candidates.Select(each => each.Name));
        }

        // The model will not give it a value.
        if (column.IsDrafted && (column.NeedsValue || column.Identity is not null))
        {
            table.ChangeColumn(column.Name, each => each.AsNullable(true) with { Identity = null });
            findings.Add($"The column {name} cannot be null, but the model lacks it.", isGap: true);
        }
    }

    private ColumnDefinition Compare(ColumnDefinition have, ColumnDefinition want)
    {
        if (have.Computed is not null || want.Computed is not null)
            return CompareComputed(have, want);

        var column = CompareType(have, want);
        column = CompareCollation(column, want);
        column = CompareNullability(column, want);
        column = CompareDefault(column, want);
        column = CompareIdentity(column, want);
        return CompareOtherClauses(column, want);
    }

    private ColumnDefinition CompareComputed(ColumnDefinition have, ColumnDefinition want)
    {
        if (have is { IsDrafted: false, Computed: not null })
            return have;
        if (SqlText.AreEquivalent(have.Computed, want.Computed, dialect) && types.AreSame(have.Type, want.Type))
            return have;
        findings.Add($"The column {NameOf(have)} is not computed as the model says.", have.IsDrafted);
        return want;
    }

    private ColumnDefinition CompareType(ColumnDefinition have, ColumnDefinition want)
    {
        var inModel = comparison.Model.FindColumn(table.Name, want.Name);
        var contradicts = inModel is not null && types.Contradicts(have.Type, inModel);
        var differs = have.IsDrafted ? !types.AreSame(have.Type, want.Type) : contradicts;

        // SQLite numbers a key only if its type is spelt INTEGER.
        var isNumberedKey = wanted.PrimaryKey is { HasAutoIncrement: true } key && IsIn(key, want);
        if (!differs && !(isNumberedKey && !types.AreSame(have.Type, want.Type)))
            return have;

        var breaks = inModel is not null && types.Breaks(have.Type, inModel);
        var isGap = MustMatch(have) || (have.IsDrafted && contradicts) || breaks;
        findings.Add($"The column {NameOf(have)} is {have.Type}, but {want.Type} in the model.", isGap);
        if (!dialect.RebuildsTables)
            comparison.NoteDependents(table.Name, have.Name, "gets another type");

        var converts = types.Converts(have.Type, want.Type);
        if (converts && have is { IsDrafted: false, Default: not null } && want.Default is null)
            findings.Notes.Add(
                $"This drops the default of {NameOf(have)}, {have.Default}, which was for its old type."
            );
        return have with
        {
            Type = ColumnTypes.KeepSerial(have.Type, want.Type),
            Default = converts ? null : have.Default,
            Collation = converts ? want.Collation : have.Collation,
        };
    }

    // A column with another collation still works, so this is never a gap.
    private ColumnDefinition CompareCollation(ColumnDefinition have, ColumnDefinition want)
    {
        // A convention may be newer than the column, and is no reason to rebuild its table.
        var mayBeOlder = have.Collation is null ? !MustMatch(have) : !have.IsDrafted;
        var isOwnChoice = mayBeOlder && !comparison.Model.StatesCollation(table.Name, want.Name);
        if (isOwnChoice || SqlText.AreEquivalent(have.Collation, want.Collation, dialect))
            return have;
        findings.Add($"The column {NameOf(have)} does not have the model's collation.", isGap: false);
        return have with { Collation = want.Collation };
    }

    private ColumnDefinition CompareNullability(ColumnDefinition have, ColumnDefinition want)
    {
        var staysKey = IsIn(table.PrimaryKey, have) && IsIn(wanted.PrimaryKey, want);
        if (have.IsNullable == want.IsNullable || staysKey)
            return have;
        var isGap = MustMatch(have) || (have.IsDrafted && want.IsNullable);
        var difference = want.IsNullable ? "cannot be null, but is optional" : "can be null, but is required";
        findings.Add($"The column {NameOf(have)} {difference} in the model.", isGap);
        // The empty value was only there because the column was required.
        var losesDefault =
            want.IsNullable
            && have is { IsDrafted: true, Default: not null, HasDraftedDefault: false }
            && have.Default == comparison.Model.EmptyValueOf(table.Name, have);
        return have.AsNullable(want.IsNullable) with { Default = losesDefault ? null : have.Default };
    }

    private ColumnDefinition CompareDefault(ColumnDefinition have, ColumnDefinition want)
    {
        if (SqlText.AreEquivalent(SqlText.WithoutCast(have.Default), SqlText.WithoutCast(want.Default), dialect))
            return have;
        if (want.Default is null && !have.HasDraftedDefault)
            return have;

        // EF Core leaves such a column out of an INSERT, so a required one cannot do without a default.
        var isGap = have.HasDraftedDefault || (have.Default is null && (have.IsDrafted || have.NeedsValue));
        var current = have.Default ?? "missing";
        findings.Add($"The default of {NameOf(have)} is {current}, but the model has {want.Default ?? "none"}.", isGap);
        return have with { Default = want.Default, HasDraftedDefault = want.Default is not null };
    }

    private ColumnDefinition CompareIdentity(ColumnDefinition have, ColumnDefinition want)
    {
        var differs = have.IsDrafted
            ? !SqlText.AreEquivalent(have.Identity, want.Identity, dialect)
            : want.Identity is not null && !have.IsNumbered;
        if (!differs)
            return have;
        findings.Add($"The column {NameOf(have)} is not numbered as the model says.", have.IsDrafted);
        return have with { Identity = want.Identity, Default = want.Identity is null ? have.Default : null };
    }

    // Comments, and on MySQL ON UPDATE.
    private ColumnDefinition CompareOtherClauses(ColumnDefinition have, ColumnDefinition want)
    {
        var column = have with { Comment = want.Comment ?? have.Comment };
        if (have.IsDrafted && !SqlText.AreEquivalent(have.OtherClauses, want.OtherClauses, dialect))
            column = column with { OtherClauses = want.OtherClauses };
        if (column != have)
            findings.Add($"The comment or the options of {NameOf(have)} are not the model's.", isGap: false);
        return column;
    }
}

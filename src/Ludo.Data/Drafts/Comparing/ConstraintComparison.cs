using System.Text.RegularExpressions;
using Ludo.Data.Dialects;

namespace Ludo.Data;

/// <summary>Brings the keys, checks and indexes of one table of the target into line with the model.</summary>
/// <remarks>A hand-written one counts under any name if it does the job, and stays if the model lacks it.</remarks>
internal sealed partial class ConstraintComparison(
    SchemaComparison comparison,
    TableDefinition table,
    TableDefinition wanted
)
{
    private readonly Schema target = comparison.Target;
    private readonly Findings findings = comparison.Findings;
    private readonly List<ConstraintDefinition> unmatched = [.. table.Constraints];

    public void Run()
    {
        if (table.IsExternal)
        {
            wanted.Constraints.FindAll(CanBeAddedToExternal).ForEach(Add);
            return;
        }

        // Those with the same name pair up first, so that none of them is taken for another.
        var pending = wanted
            .Constraints.OrderByDescending(want => table.FindConstraint(want.Name) is not null)
            .ToList();
        pending.ForEach(Compare);
        unmatched.ForEach(CompareExtra);
    }

    private static string OnDeleteOf(ConstraintDefinition key) =>
        OnDelete().Match(key.Options) is { Success: true } match ? match.Value : "";

    // SQLite can add a foreign key without a rebuild if it comes with its column.
    private void Add(ConstraintDefinition want)
    {
        var comesWithColumn =
            want is { Kind: ConstraintKind.ForeignKey, Columns: [var column] }
            && comparison.Before.Find(table.Name)!.FindColumn(column) is null;
        table.Constraints.Add(comesWithColumn ? want with { InlineColumn = want.Columns[0] } : want);
    }

    private bool CanBeAddedToExternal(ConstraintDefinition want)
    {
        if (want.Kind == ConstraintKind.Index)
        {
            return table.FindConstraint(want.Name) is null
                && !table.Constraints.Exists(each => each.IsIndexed && target.AreSame(each.Columns, want.Columns));
        }

        var before = comparison.Before.Find(table.Name)!;
        var isOnNewColumn = want.Columns.Any(column => before.FindColumn(column) is null);
        var needsRebuild = target.Dialect.RebuildsTables && want.Columns.Count > 1;
        if (want.Kind == ConstraintKind.ForeignKey && isOnNewColumn && needsRebuild)
            findings.Notes.Add($"Rebuild {table.Name} by hand to get {want.Describe(table.Name)}.");
        return want.Kind == ConstraintKind.ForeignKey && isOnNewColumn && !needsRebuild;
    }

    private void Compare(ConstraintDefinition want)
    {
        var have = FindCounterpart(want);
        if (have is null)
        {
            var isServedByHand = table.Constraints.Exists(each => !each.IsDrafted && Serves(each, want));
            if (isServedByHand || comparison.Origins.IsKept(want.Name))
                return;
            Add(want);
            findings.Add($"{want.Describe(table.Name)} is missing.", IsNeeded(want));
            return;
        }

        unmatched.Remove(have);
        if (comparison.Origins.IsKept(have.Name))
            return;
        if (have.IsDrafted)
            CompareDrafted(have, want);
        else if (!Serves(have, want))
            Replace(have, want, IsNeeded(want) && want.Kind != ConstraintKind.Check);
        else if (want.Kind == ConstraintKind.ForeignKey)
            CompareOnDelete(have, want);
    }

    private ConstraintDefinition? FindCounterpart(ConstraintDefinition want)
    {
        if (want.Kind == ConstraintKind.PrimaryKey)
            return table.PrimaryKey;

        // Indexes and unique keys share their names.
        bool IsLike(ConstraintDefinition each) =>
            each.Kind == want.Kind || (each.IsIndexed && want.IsIndexed && each.Kind != ConstraintKind.PrimaryKey);
        bool HasSameColumns(ConstraintDefinition each) =>
            each.Kind == want.Kind && target.AreSame(each.Columns, want.Columns);

        return unmatched.Find(each => IsLike(each) && target.Names.Equals(each.Name, want.Name))
            ?? unmatched.Find(each => each.IsDrafted && target.AreEquivalent(each, want))
            ?? unmatched.Find(each =>
                want.Kind == ConstraintKind.ForeignKey
                && HasSameColumns(each)
                && (each.IsDrafted || target.AreSame(each.Principal, want.Principal))
            );
    }

    private void CompareDrafted(ConstraintDefinition have, ConstraintDefinition want)
    {
        if (!target.AreEquivalent(have, want))
        {
            Replace(have, want, isGap: true);
        }
        else if (!target.Names.Equals(have.Name, want.Name) && target.Dialect.UsesNameOf(want.Kind))
        {
            table.Constraints[table.Constraints.IndexOf(have)] = have with { Name = want.Name };
            findings.Add($"{have.Describe(table.Name)} is called {want.Name} in the model.", isGap: false);
        }
    }

    // EF Core's convention is to cascade, which must not start to delete rows that a script chose to protect.
    private void CompareOnDelete(ConstraintDefinition have, ConstraintDefinition want)
    {
        var current = OnDeleteOf(have).Contains("ACTION", StringComparison.OrdinalIgnoreCase) ? "" : OnDeleteOf(have);
        var isSame = SqlText.AreEquivalent(current, OnDeleteOf(want), target.Dialect);
        if (isSame || !comparison.Model.StatesDeleteBehavior(table.Name, want))
            return;
        var options = SqlText.Join(OnDeleteOf(want), OnDelete().Replace(have.Options, "").Trim());
        Replace(have, have with { Options = options }, isGap: false);
    }

    private void Replace(ConstraintDefinition have, ConstraintDefinition want, bool isGap)
    {
        // The Downs of an earlier script may drop the column, which SQLite allows only with an inline key.
        var staysInline = want.Kind == ConstraintKind.ForeignKey && target.AreSame(have.Columns, want.Columns);
        var inlineColumn = staysInline ? have.InlineColumn : want.InlineColumn;
        table.Constraints[table.Constraints.IndexOf(have)] = want with { InlineColumn = inlineColumn };

        var difference = (have.IsUnique, want.IsUnique) switch
        {
            (false, true) => "is unique in the model",
            (true, false) => "is not unique in the model",
            _ => "is not as the model has it",
        };
        findings.Add($"{have.Describe(table.Name)} {difference}.", isGap);
    }

    private void CompareExtra(ConstraintDefinition have)
    {
        var isAskedFor = have.Name is not null && comparison.ShouldDrop(have.Name);
        if (!have.IsDrafted && !isAskedFor)
            return;
        table.Constraints.Remove(have);

        // While a column that the model lacks is kept, so that its data can be moved, nothing is amiss.
        var isOnModelColumns = have.Columns.All(column => wanted.FindColumn(column) is not null);
        findings.Add($"{have.Describe(table.Name)} is not in the model.", have.IsDrafted && isOnModelColumns);
    }

    // Whether a hand-written constraint does the job of one in the model.
    private bool Serves(ConstraintDefinition have, ConstraintDefinition want)
    {
        if (want.Kind == ConstraintKind.Check)
            return have.Kind == ConstraintKind.Check && SqlText.AreEquivalent(have.Body, want.Body, target.Dialect);
        if (want.Kind == ConstraintKind.ForeignKey)
            return target.AreSame(have.Principal, want.Principal) && target.AreSame(have.Columns, want.Columns);
        if (want.Kind == ConstraintKind.PrimaryKey && have.Kind != ConstraintKind.PrimaryKey)
            return false;
        if (!have.IsIndexed)
            return false;
        if (want.IsUnique)
            return have.IsUnique && have.Columns.ToHashSet(target.Names).SetEquals(want.Columns);
        return target.AreSame(have.Columns.Take(want.Columns.Count), want.Columns)
            || (target.Names.Equals(have.Name, want.Name) && have.Columns.Contains(""));
    }

    // A hand-written table works without the keys and indexes that EF Core adds by convention.
    private bool IsNeeded(ConstraintDefinition want)
    {
        if (comparison.Before.IsIncomplete)
            return false;

        var isForRelation = wanted.ForeignKeys.Any(key => target.AreSame(key.Columns, want.Columns));
        var isDrafted = table.IsDrafted && want.Columns.All(column => table.FindColumn(column)!.IsDrafted);
        var isUniqueByHand = table.Constraints.Exists(each =>
            each is { IsUnique: true, IsDrafted: false } && want.Columns.All(column => target.Uses(each, column))
        );
        var isDeclaredUnique = want.IsUnique && want.Kind != ConstraintKind.PrimaryKey && !isForRelation;
        return (isDrafted || isDeclaredUnique) && !isUniqueByHand;
    }

    [GeneratedRegex(@"ON\s+DELETE\s+((SET|NO)\s+)?\w+", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex OnDelete();
}

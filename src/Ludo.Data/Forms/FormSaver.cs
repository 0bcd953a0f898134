using Ludo.CompilerServices;
using Microsoft.EntityFrameworkCore;

namespace Ludo.Data;

/// <summary>Saves a form's changes, and turns what the database refuses in a race into errors of the form.</summary>
internal static class FormSaver
{
    /// <summary>False if the form has errors. The context then holds none of its changes.</summary>
    public static async Task<bool> Save(FormChanges changes, Action beforeSave)
    {
        if (changes.Form.HasErrors)
            return false;

        var before = new TrackedEntities(changes.Db);
        changes.Apply();
        beforeSave();
        await changes.Checks.RunOnChangedEntities();
        if (!changes.Form.HasErrors && await TrySave(changes))
            return true;

        before.RestoreOrClear();
        return false;
    }

    private static async Task<bool> TrySave(FormChanges changes)
    {
        try
        {
            await changes.Db.SaveChangesAsync(changes.Cancellation);
            return true;
        }
        catch (DbUpdateException failure) when (Explain(changes, failure) is var (field, message))
        {
            changes.Form.AddError(field, message);
            return false;
        }
    }

    // Null for what no field of the form can mend.
    private static (string Field, string Message)? Explain(FormChanges changes, DbUpdateException failure) =>
        failure switch
        {
            ConcurrencyViolationException => ("", Versions.Stale),
            UniqueViolationException taken when FieldOf(changes, taken) is { } field => (field, "validation.unique"),
            ForeignKeyViolationException lost when FieldOf(changes, lost) is { } field => (
                field,
                "validation.reference"
            ),
            ForeignKeyViolationException when changes.RemovesRows => ("", "validation.inUse"),
            ForeignKeyViolationException when changes.Rows.Any(row => row.Changed.Values.Any(IsLink)) => (
                "",
                Versions.Stale
            ),
            _ => null,
        };

    private static bool IsLink(MemberMap member) => member.Kind is MemberMapKind.Reference or MemberMapKind.References;

    // Of nested rows with one value, the later is the one that repeats it.
    private static string? FieldOf(FormChanges changes, ConstraintViolationException violation)
    {
        var blamed = changes.Rows.Select(row => (Row: row, Member: RowChecks.Blame(row, PropertiesIn(row, violation))));
        var found = blamed.Where(each => each.Member is not null).ToList();
        if (found.Count == 0)
            return null;

        var repeats = found.GroupBy(each => each.Member!.Read(each.Row.Value)).SelectMany(same => same.Skip(1));
        var failed = found.Where(each => violation.Entries.Any(entry => entry.Entity == each.Row.Entity));
        var (row, member) = repeats.Concat(failed).Concat(found).First();
        return row.FieldOf(member!);
    }

    // A violation names the property of an owned object by its path, as Address.Town.
    private static IEnumerable<string> PropertiesIn(EditedRow row, ConstraintViolationException violation)
    {
        if (violation.EntityType?.IsInstanceOfType(row.Entity) == true)
            return violation.Properties;

        return violation.EntityType?.IsInstanceOfType(row.Owner?.Entity) == true
            ? violation.Properties.Where(path => path.Contains('.')).Select(path => path[(path.LastIndexOf('.') + 1)..])
            : [];
    }
}

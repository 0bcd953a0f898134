using System.Globalization;
using Ludo.CompilerServices;
using Ludo.Forms;
using Microsoft.EntityFrameworkCore.ChangeTracking;
using Microsoft.EntityFrameworkCore.Metadata;

namespace Ludo.Data;

/// <summary>Guards a form against changes that were made after it was shown, by its row's version.</summary>
internal static class Versions
{
    public const string Stale = "validation.stale";

    private const int MaxQuoted = 200;

    /// <summary>Whether a property counts a row's changes, so that a form compares it and never writes it.</summary>
    public static bool IsVersion(IProperty property, MemberMap? member) =>
        property.IsConcurrencyToken
        && (
            VersionNames.Matches(property.Name, property.ClrType == typeof(string))
            || property.ValueGenerated != ValueGenerated.Never
            || member?.IsHidden == true
        );

    /// <summary>
    /// If a version has moved on, says so and what differs. The form then has the new version, so that the visitor can
    /// keep their values by sending it again.
    /// </summary>
    public static void ReportStale(Form form, IReadOnlyList<EditedRow> rows)
    {
        var stale = rows.SelectMany(row => StaleMembers(row).Select(member => (Row: row, Member: member))).ToList();
        if (stale.Count == 0 || (!rows[0].IsTouched && !form.HasErrors))
            return;

        // A form that was sent only to add a row shows no errors, and must keep its old version until it does.
        form.AddError("", Stale);
        if (!form.IsStale)
            return;

        foreach (var (row, member) in stale)
            Show(form, row.FieldOf(member), member.Target.Read(row.Entity));
        foreach (var row in rows.Where(row => !row.IsNew))
        {
            foreach (var member in row.Changed.Values.Where(member => !member.IsHidden))
                ReportDifference(form, row, member);
        }
    }

    /// <summary>Gives a changed row its next version, also if only its nested rows or its links have changed.</summary>
    public static void Advance(EntityEntry entry, EditedRow row)
    {
        foreach (
            var version in entry.Properties.Where(each => IsVersion(each.Metadata, row.MemberFor(each.Metadata.Name)))
        )
        {
            if (version.Metadata.ValueGenerated.HasFlag(ValueGenerated.OnUpdate))
                ForceUpdate(entry);
            else if (Next(version.OriginalValue, version.Metadata.ClrType) is { } next)
                version.CurrentValue = next;
            else
                version.IsModified = true;
        }
    }

    // Null for a type that the application advances itself, such as a time.
    private static object? Next(object? version, Type type) =>
        version switch
        {
            int number => unchecked(number + 1),
            long number => number + 1,
            uint number => unchecked(number + 1),
            Guid => Guid.NewGuid(),
            _ => type == typeof(string) ? Guid.NewGuid().ToString() : null,
        };

    // The database sets such a version only when some column is written.
    private static void ForceUpdate(EntityEntry entry) =>
        entry
            .Properties.FirstOrDefault(each =>
                !each.Metadata.IsKey() && each.Metadata.ValueGenerated == ValueGenerated.Never
            )
            ?.IsModified = true;

    // A client that sends no version asks for no check.
    private static IEnumerable<MemberMap> StaleMembers(EditedRow row) =>
        row.Map.Members.Where(member =>
            !row.IsNew
            && row.Type?.FindProperty(member.Target.Name) is { } property
            && IsVersion(property, member)
            && member.Read(row.Value) is { } sent
            && !FormChanges.AreEqual(sent, member.Target.Read(row.Entity))
        );

    private static void ReportDifference(Form form, EditedRow row, MemberMap member)
    {
        var isPlain =
            member is { Kind: MemberMapKind.Value, IsSecret: false }
            && row.Type?.FindProperty(member.Target.Name)?.IsForeignKey() != true;
        object? saved = (isPlain ? member.Target.Read(row.Entity) : null) switch
        {
            string { Length: > 0 and <= MaxQuoted } text => text,
            Enum choice => choice.Label(),
            IFormattable value => value,
            _ => null,
        };
        form.AddError(row.FieldOf(member), saved is null ? "validation.differs" : "validation.savedAs", [saved]);
    }

    // A row version of bytes has a field for each.
    private static void Show(Form form, string field, object? version)
    {
        if (version is not byte[] bytes)
        {
            form.SetText(field, TextOf(version));
            return;
        }

        foreach (var (index, part) in bytes.Index())
            form.SetText(FormattableString.Invariant($"{field}[{index}]"), TextOf(part));
    }

    private static string? TextOf(object? version) =>
        version is DateTime or DateTimeOffset
            ? ((IFormattable)version).ToString("O", CultureInfo.InvariantCulture)
            : Convert.ToString(version, CultureInfo.InvariantCulture);
}

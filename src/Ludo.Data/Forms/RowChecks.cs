using Ludo.CompilerServices;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.ChangeTracking;
using Microsoft.EntityFrameworkCore.Metadata;

namespace Ludo.Data;

/// <summary>Asks the database whether the values that a form changes refer to visible rows, and are free.</summary>
internal sealed class RowChecks(FormChanges changes)
{
    private readonly List<(EditedRow Row, MemberMap Member, IProperty[] Properties)> deferred = [];

    public async Task Run()
    {
        foreach (var row in changes.Rows.Where(row => row.Changed.Count > 0))
        {
            if (row.Type is not IEntityType type)
                continue;
            foreach (var key in type.GetForeignKeys().Where(key => !key.IsOwnership))
                await CheckReference(row, key);
            if (type.IsOwned())
                continue;

            foreach (var member in row.Map.Members.Where(member => member.UniqueWithin is not null))
            {
                IProperty[] properties =
                [
                    .. member.UniqueWithin!.Append(member.Target.Name).SelectMany(name => ColumnsOf(type, name)),
                ];
                if (row.Owner is null && properties.All(property => IsKnown(row, property)))
                    await CheckUnique(row, properties, isIndex: false);
                else
                    deferred.Add((row, member, properties));
            }

            // Nested rows may swap their values, which only saving can tell from a clash.
            foreach (var properties in row.Owner is null ? UniqueIndexes(type) : [])
                await CheckUnique(row, properties, isIndex: true);
        }
    }

    /// <summary>
    /// Checks each <c>[Unique]</c> that had to wait: for a member that the action sets, or for the other nested rows.
    /// </summary>
    public async Task RunOnChangedEntities()
    {
        if (deferred.Count > 0)
            changes.Db.ChangeTracker.DetectChanges();
        HashSet<ValueList> seen = [];
        foreach (var (row, member, properties) in deferred)
        {
            var entry = changes.Db.Entry(row.Entity);
            var columns = Array.ConvertAll(properties, entry.Property);
            if (columns[^1].CurrentValue is null || !(row.IsNew || columns.Any(column => column.IsModified)))
                continue;

            var isRepeated = !seen.Add(new([member, .. columns.Select(column => column.CurrentValue)]));
            if (isRepeated || await IsStoredElsewhere(columns))
                changes.Form.AddError(row.FieldOf(member), "validation.unique");
        }
    }

    /// <summary>
    /// The member to show an error at: of those that the form changes, the last that is no reference.
    /// </summary>
    public static MemberMap? Blame(EditedRow row, IEnumerable<string> properties) =>
        properties
            .Select(row.ChangeOf)
            .OfType<MemberMap>()
            .OrderBy(member =>
                member.Kind != MemberMapKind.Reference
                && row.Type?.FindProperty(member.Target.Name)?.IsForeignKey() != true
            )
            .LastOrDefault();

    private static IEnumerable<IProperty> ColumnsOf(IEntityType type, string name) =>
        type.FindNavigation(name)?.ForeignKey.Properties ?? [type.GetProperty(name)];

    private static IEntityType OwnerOf(IEnumerable<IProperty> properties) =>
        properties
            .Select(property => (IEntityType)property.DeclaringType)
            .MaxBy(each => each.GetAllBaseTypes().Count())!;

    // Only the database can tell which rows an index with a filter covers.
    private static IEnumerable<IReadOnlyList<IProperty>> UniqueIndexes(IEntityType type) =>
        type.GetKeys()
            .Select(key => key.Properties)
            .Concat(
                type.GetIndexes()
                    .Where(index => index.IsUnique && index.GetFilter() is null)
                    .Select(index => index.Properties)
            );

    private async Task CheckReference(EditedRow row, IForeignKey key)
    {
        if (
            Blame(row, key.Properties.Select(property => property.Name))
            is not { Kind: not MemberMapKind.Reference } member
        )
            return;

        // With a part of the key still unknown, the parts that the form has must at least lead to a visible row.
        var known = key
            .Properties.Zip(key.PrincipalKey.Properties)
            .Where(pair => IsKnown(row, pair.First))
            .Select(pair => new PropertyValue(pair.Second, ValueOf(row, pair.First)))
            .ToList();
        if (known.Exists(each => each.Value is null))
            return;

        var rows = RowQueries.For(changes.Db, key.PrincipalEntityType);
        if (!await rows.Any(known, [], liftsFilters: false, changes.Cancellation))
            changes.Form.AddError(row.FieldOf(member), "validation.reference");
    }

    private async Task CheckUnique(EditedRow row, IReadOnlyList<IProperty> properties, bool isIndex)
    {
        if (Blame(row, properties.Select(property => property.Name)) is not { } member)
            return;
        if (!properties.All(property => IsKnown(row, property)))
            return;

        var values = properties.Select(property => new PropertyValue(property, ValueOf(row, property))).ToList();
        var isExempt = isIndex ? values.Exists(each => each.Value is null) : values[^1].Value is null;
        if (isExempt)
            return;

        var type = (IEntityType)row.Type!;
        var ownKey = row.IsNew
            ? []
            : type.FindPrimaryKey()!.Properties.Select(key => new PropertyValue(key, ValueOf(row, key)));
        var rows = RowQueries.For(changes.Db, OwnerOf(properties));
        if (await rows.Any(values, [.. ownKey], liftsFilters: isIndex, changes.Cancellation))
            changes.Form.AddError(row.FieldOf(member), "validation.unique");
    }

    // A stored row that this save deletes or changes gives its value up. A new parent has no stored rows.
    private async Task<bool> IsStoredElsewhere(PropertyEntry[] columns)
    {
        if (columns.Any(column => column.IsTemporary))
            return false;

        var properties = Array.ConvertAll(columns, column => column.Metadata);
        var values = columns.Select(column => new PropertyValue(column.Metadata, column.CurrentValue));
        var stored = await RowQueries.For(changes.Db, OwnerOf(properties)).Find(values, changes.Cancellation);
        return stored
            .Select(changes.Db.Entry)
            .Any(other =>
                other.State != EntityState.Deleted && !properties.Any(each => other.Property(each).IsModified)
            );
    }

    // What a nested form makes is known only when it has been applied.
    private bool IsKnown(EditedRow row, IProperty property) =>
        row.MemberFor(property.Name) is { } member
            ? member.Inner is null && !changes.HasError(row.FieldOf(member))
            : !row.IsNew;

    private object? ValueOf(EditedRow row, IProperty property) =>
        row.ChangeOf(property.Name) is { } member
            ? member.Read(row.Value)
            : changes.Db.Entry(row.Entity).Property(property.Name).CurrentValue;
}

using Ludo.CompilerServices;
using Microsoft.EntityFrameworkCore.Metadata;

namespace Ludo.Data;

// References are looked up through the query filters, and nested rows only among those of their own parent.
internal sealed partial class FormChanges
{
    private static INavigationBase NavigationOf(EditedRow row, MemberMap member) =>
        (row.Type as IEntityType) is { } type
        && ((INavigationBase?)type.FindNavigation(member.Target.Name) ?? type.FindSkipNavigation(member.Target.Name))
            is { } found
            ? found
            : throw new InvalidOperationException(
                $"{row.Entity.GetType().Name}.{member.Target.Name} is no relation in the model, so "
                    + $"'{member.Field}' cannot be saved in it."
            );

    // A key of 0, or Guid.Empty, is what a new row's hidden field holds.
    private static bool IsUnset(object? key) =>
        key is null or "" || (key.GetType().IsValueType && key.Equals(Activator.CreateInstance(key.GetType())));

    private async Task PlanReference(EditedRow row, MemberMap member, object? key)
    {
        if (!row.IsNew && Equals(key, reader.ReferenceOf(member, row.Entity)))
            return;

        var navigation = (INavigation)NavigationOf(row, member);
        if (await Choose(row, member, key is null ? [] : [key]) is not { } chosen)
            return;

        Change(row, member, () =>
        {
            member.Target.Write(row.Entity, chosen.FirstOrDefault());

            // A reference that was never loaded is null already, so only its key tells EF Core of the change.
            if (key is null && !row.IsNew)
                db.Entry(row.Entity).Property(navigation.ForeignKey.Properties[0]).CurrentValue = null;
        });
    }

    private async Task PlanReferences(EditedRow row, MemberMap member, List<object> keys)
    {
        var current = row.IsNew ? [] : await reader.RowsOf(member, row.Entity);
        var wanted = keys.ToHashSet();
        var removed = current.FindAll(each => !wanted.Contains(reader.KeyValue(each)));
        var added = await Choose(row, member, [.. keys.Except(current.Select(reader.KeyValue))]);
        if (added is null || added.Count + removed.Count == 0)
            return;

        var collection = NavigationOf(row, member).GetCollectionAccessor()!;
        Change(row, member, () =>
        {
            removed.ForEach(each => collection.Remove(row.Entity, each));
            added.ForEach(each => collection.Add(row.Entity, each, forMaterialization: false));
        });
    }

    // Null, with an error, if a key is not that of a row which the visitor may see.
    private async Task<List<object>?> Choose(EditedRow row, MemberMap member, List<object> keys)
    {
        var type = NavigationOf(row, member).TargetEntityType;
        var found =
            keys.Count == 0 ? [] : await RowQueries.For(db, type).Find(EntityReader.KeyOf(type), keys, cancellation);
        if (found.Count == keys.Count)
            return found;

        form.AddError(row.FieldOf(member), "validation.reference");
        return null;
    }

    private async Task PlanStructure(EditedRow row, MemberMap member, object? value)
    {
        var current = row.IsNew ? member.Target.Read(row.Entity) : await reader.StructureOf(member, row.Entity);
        if (value is null)
        {
            if (current is not null && !HasError(row.FieldOf(member)))
                Change(row, member, () => member.Target.Write(row.Entity, null));
            return;
        }

        if ((current ?? NewEntity(member.Inner!, value)) is not { } inner)
            return;
        if (current is null)
            Change(row, member, () => member.Target.Write(row.Entity, inner));

        var name = member.Target.Name;
        var type = (ITypeBase?)(row.Type as IEntityType)?.FindNavigation(name)?.TargetEntityType
            ?? row.Type?.FindComplexProperty(name)?.ComplexType;
        await Plan(
            new(member.Inner!, value, inner, type, row.FieldOf(member) + ".", row.IsNew || current is null)
            {
                Owner = row,
            }
        );
    }

    private async Task PlanRows(EditedRow row, MemberMap member, List<object> values)
    {
        var map = member.Inner!;
        var navigation = NavigationOf(row, member);
        var collection = navigation.GetCollectionAccessor()!;
        var current = row.IsNew ? [] : await reader.RowsOf(member, row.Entity);

        // Rows that have no key are told apart by their places alone.
        var unmatched = current
            .Index()
            .ToDictionary(each => map.Key?.Target.Read(each.Item) ?? each.Index, each => each.Item);
        var isKeyTyped = map.Key is { IsHidden: false };
        foreach (var (index, value) in values.Index())
        {
            var name = FormattableString.Invariant($"{row.FieldOf(member)}[{index}]");
            var key = map.Key is null ? index : map.Key.Read(value);
            var isStored = unmatched.Remove(key ?? "", out var child);
            if (!isStored && map.Key is not null && !isKeyTyped && !IsUnset(key))
            {
                form.AddError(name, "validation.row");
                continue;
            }

            child ??= NewEntity(map, value);
            if (child is null)
                continue;
            if (!isStored)
                Change(row, member, () => collection.Add(row.Entity, child, forMaterialization: false));
            if (map.Position is { } position && !Equals(position.Read(child), index))
                Change(row, member, () => position.Write(child, index));
            await Plan(
                new(map, value, child, navigation.TargetEntityType, name + ".", IsNew: !isStored) { Owner = row }
            );
        }

        foreach (var child in unmatched.Values)
            Change(row, member, () => Remove(row.Entity, navigation, child));
        RemovesRows |= unmatched.Count > 0;
    }

    // A row that can do without its parent is only taken from it.
    private void Remove(object parent, INavigationBase navigation, object child)
    {
        if (navigation is INavigation { ForeignKey: { IsRequired: true, IsOwnership: false } })
            db.Remove(child);
        navigation.GetCollectionAccessor()!.Remove(parent, child);
    }
}

using System.Collections;
using System.Runtime.CompilerServices;
using Ludo.CompilerServices;
using Microsoft.EntityFrameworkCore.Metadata;

namespace Ludo.Data;

// Nested forms. A nested row is looked up only among those of its own parent.
//
// An object that is no entity is replaced by a changed copy. Other rows may share it, as they do a Money.Zero, and EF
// Core does not see a change inside a value that it converts.
internal sealed partial class FormChanges
{
    [UnsafeAccessor(UnsafeAccessorKind.Method, Name = nameof(MemberwiseClone))]
    private static extern object CopyOf(object value);

    private static ITypeBase? TypeOf(EditedRow row, MemberMap member) =>
        (ITypeBase?)EntityReader.FindNavigation(row.Type, member)?.TargetEntityType
        ?? row.Type?.FindComplexProperty(member.Target.Name)?.ComplexType;

    // A row that joins two others has no id, and is known by the rest of its key. Empty if only its place tells it.
    private static MemberMap[] KeyMembers(EntityMap map, INavigationBase? navigation)
    {
        if (map.Key is { } key)
            return [key];
        if (navigation is not INavigation { TargetEntityType: var type, ForeignKey: var parent })
            return [];

        var parts = type.FindPrimaryKey()!.Properties.Except(parent.Properties);
        var members = parts.Select(part => map.MemberFor(type, part.Name)).ToList();
        return members.Contains(null) ? [] : [.. members.OfType<MemberMap>()];
    }

    private static object NewList(object owner, MemberMap member, List<object> items)
    {
        var type = owner.GetType().GetProperty(member.Target.Name)!.PropertyType;
        var itemType = type.GetElementType() ?? type.GenericTypeArguments[0];
        var array = Array.CreateInstance(itemType, items.Count);
        ((ICollection)items).CopyTo(array, 0);
        if (type.IsArray)
            return array;

        var list = typeof(List<>).MakeGenericType(itemType);
        return Activator.CreateInstance(list.IsAssignableTo(type) ? list : type, [array])!;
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

        var type = TypeOf(row, member);
        var isValue = type is not IEntityType entityType || (row.IsNew && entityType.IsOwned());
        var edited = current is not null && isValue && member.Target.CanWrite ? CopyOf(current) : current;
        if ((edited ?? NewEntity(member.Inner!, value)) is not { } entity)
            return;

        var isNew = row.IsNew || current is null;
        var inner = new EditedRow(member.Inner!, value, entity, type, row.FieldOf(member) + ".", isNew) { Owner = row };
        await Plan(inner);
        if (!ReferenceEquals(entity, current) && (isNew || inner.IsTouched))
            Change(row, member, () => member.Target.Write(row.Entity, entity));
    }

    private async Task PlanRows(EditedRow row, MemberMap member, List<object> values)
    {
        var map = member.Inner!;
        var isOneValue = row.Type is null || row.Type.FindMember(member.Target.Name) is IProperty or IComplexProperty;
        var navigation = isOneValue ? null : NavigationOf(row, member);
        var current = row.IsNew ? [] : await reader.RowsOf(member, row.Entity);
        var keys = KeyMembers(map, navigation);
        var isKeyTyped = keys.Length > 0 && map.Key is not { IsHidden: true };
        var unmatched = new Dictionary<ValueList, object>();
        foreach (var (index, child) in current.Index())
            unmatched.TryAdd(keys is [] ? new([index]) : new(keys.Select(key => StoredValue(key, child))), child);

        HashSet<ValueList> sent = [];
        List<EditedRow> children = [];
        var isMoved = current.Count != values.Count;
        foreach (var (index, value) in values.Index())
        {
            var name = FormattableString.Invariant($"{row.FieldOf(member)}[{index}]");
            ValueList key = keys is [] ? new([index]) : new(keys.Select(each => each.Read(value)));
            if (isKeyTyped && !sent.Add(key) && !HasError($"{name}.{keys[^1].Field}"))
                form.AddError($"{name}.{keys[^1].Field}", "validation.unique");

            var isStored = unmatched.Remove(key, out var child);
            if (!isStored && map.Key is { IsHidden: true } id && !IsUnset(id.Read(value)))
            {
                form.AddError(name, "validation.row");
                continue;
            }

            isMoved |= !isStored || !ReferenceEquals(child, current.ElementAtOrDefault(index));
            child = child is not null && navigation is null ? CopyOf(child) : child ?? NewEntity(map, value);
            if (child is null)
                continue;
            if (!isStored && navigation?.GetCollectionAccessor() is { } collection)
                Change(row, member, () => collection.Add(row.Entity, child, forMaterialization: false));
            if (map.Position is { } position && !Equals(position.Read(child), index))
                Change(row, member, () => position.Write(child, index));
            children.Add(new(map, value, child, TypeOf(row, member), name + ".", IsNew: !isStored) { Owner = row });
            await Plan(children[^1]);
        }

        if (navigation is not null)
        {
            foreach (var child in unmatched.Values)
                Change(row, member, () => Remove(row.Entity, navigation, child));
            RemovesRows |= unmatched.Count > 0;
        }
        else if (row.IsNew || isMoved || children.Exists(child => child.IsTouched))
        {
            var list = NewList(row.Entity, member, children.ConvertAll(child => child.Entity));
            Change(row, member, () => member.Target.Write(row.Entity, list));
        }
    }

    private object? StoredValue(MemberMap member, object entity) =>
        member.Kind == MemberMapKind.Reference ? reader.ReferenceOf(member, entity) : member.Target.Read(entity);

    // A row that can do without its parent is only taken from it.
    private void Remove(object parent, INavigationBase navigation, object child)
    {
        if (navigation is INavigation { ForeignKey: { IsRequired: true, IsOwnership: false } })
            db.Remove(child);
        navigation.GetCollectionAccessor()!.Remove(parent, child);
    }
}

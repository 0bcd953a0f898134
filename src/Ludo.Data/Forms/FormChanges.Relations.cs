using Ludo.CompilerServices;
using Microsoft.EntityFrameworkCore.Metadata;

namespace Ludo.Data;

// References are looked up through the query filters.
internal sealed partial class FormChanges
{
    private static INavigationBase NavigationOf(EditedRow row, MemberMap member) =>
        EntityReader.FindNavigation(row.Type, member)
        ?? throw new InvalidOperationException(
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

        // EF Core deletes a row that is taken from a parent which it must have.
        var navigation = NavigationOf(row, member);
        if (removed.Count > 0 && navigation is INavigation { ForeignKey.IsRequired: true })
        {
            form.AddError(row.FieldOf(member), "validation.unlink");
            return;
        }

        var collection = navigation.GetCollectionAccessor()!;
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
}

using System.Collections;
using Ludo.CompilerServices;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Metadata;

namespace Ludo.Data;

/// <summary>Reads what a row has for each member of a form, and loads its relations for that.</summary>
internal sealed class EntityReader(DbContext db, CancellationToken cancellation)
{
    public static InvalidOperationException NotLoaded(object row) =>
        new(
            $"This {row.GetType().Name} is not tracked by the context, so its form cannot tell what it has now. "
                + "Load it with the same context, and without AsNoTracking. For a new row, use form.Create."
        );

    public static List<object> ItemsOf(object? list) => [.. (list as IEnumerable)?.OfType<object>() ?? []];

    public static INavigationBase? FindNavigation(ITypeBase? owner, MemberMap member) =>
        owner is IEntityType type
            ? (INavigationBase?)type.FindNavigation(member.Target.Name) ?? type.FindSkipNavigation(member.Target.Name)
            : null;

    public static IProperty KeyOf(IEntityType type) =>
        type.FindPrimaryKey()?.Properties is [var key]
            ? key
            : throw new InvalidOperationException(
                $"A form chooses a {type.ShortName()} by its key, which must be one property."
            );

    /// <summary>The value of a form that shows a row.</summary>
    public async Task<object> Read(EntityMap map, object row)
    {
        var values = new object?[map.Members.Length];
        for (var i = 0; i < values.Length; i++)
            values[i] = await Read(map.Members[i], row);
        return map.NewForm(values);
    }

    /// <summary>The key of the row that a reference points to, or null.</summary>
    public object? ReferenceOf(MemberMap member, object row)
    {
        if (member.Target.Read(row) is { } target)
            return KeyValue(target);

        var entry = db.Entry(row);
        RequireLoadable(row);
        return
            entry.Navigation(member.Target.Name).Metadata
                is INavigation { IsOnDependent: true, ForeignKey.Properties: [var key] }
            ? entry.Property(key).CurrentValue
            : throw new InvalidOperationException(
                $"{entry.Metadata.ShortName()} has no foreign key of one column for '{member.Field}'."
            );
    }

    public object KeyValue(object entity)
    {
        var entry = db.Entry(entity);
        return entry.Property(KeyOf(entry.Metadata)).CurrentValue!;
    }

    /// <summary>The rows of a collection that the visitor may see, in the order that the form shows them.</summary>
    public async Task<List<object>> RowsOf(MemberMap member, object row)
    {
        await Load(member, row);
        var rows = ItemsOf(member.Target.Read(row));
        var byKey = InOrderOfKeys(member, row, rows);
        if (member.Inner is null)
            return [.. byKey];

        var position = member.Inner.Position
            ?? Array.Find(member.Inner.Members, each => each.Target.Name == "Position")?.Target;
        return [.. position is null ? byKey : byKey.OrderBy(position.Read)];
    }

    /// <summary>The object that a nested form edits, or null.</summary>
    public async Task<object?> StructureOf(MemberMap member, object row)
    {
        await Load(member, row);
        return member.Target.Read(row);
    }

    private async Task<object?> Read(MemberMap member, object row)
    {
        switch (member.Kind)
        {
            case MemberMapKind.Reference:
                return ReferenceOf(member, row);
            case MemberMapKind.References:
                return (await RowsOf(member, row)).ConvertAll(KeyValue);
            case MemberMapKind.Structure:
                return await StructureOf(member, row) is { } inner ? await Read(member.Inner!, inner) : null;
            case MemberMapKind.Rows:
                List<object> forms = [];
                foreach (var child in await RowsOf(member, row))
                    forms.Add(await Read(member.Inner!, child));
                return forms;
            default:
                return member.Target.Read(row);
        }
    }

    // A struct of the application's own has no order, but what it is stored as has.
    private static IComparable? Sortable(IProperty key, object? value) =>
        value as IComparable ?? key.GetTypeMapping().Converter?.ConvertToProvider(value) as IComparable;

    private IEnumerable<object> InOrderOfKeys(MemberMap member, object owner, List<object> rows)
    {
        if (RelationOf(member, owner) is not { } relation)
            return member.Inner?.Key is { } own ? rows.OrderBy(row => own.Target.Read(row) as IComparable) : rows;

        var sorted = rows.OrderBy(_ => 0);
        foreach (var key in relation.TargetEntityType.FindPrimaryKey()!.Properties)
            sorted = sorted.ThenBy(row => Sortable(key, db.Entry(row).Property(key).CurrentValue));
        return sorted;
    }

    // Null for what is loaded with its owner.
    private INavigationBase? RelationOf(MemberMap member, object row)
    {
        var navigation = FindNavigation(db.Model.FindRuntimeEntityType(row.GetType()), member);
        return navigation?.TargetEntityType.IsOwned() == false ? navigation : null;
    }

    // A filtered Include counts as loaded. A form made from one would lack rows, and saving it would remove them.
    private async Task Load(MemberMap member, object row)
    {
        if (RelationOf(member, row) is not { } navigation || !RequireLoadable(row))
            return;

        var relation = db.Entry(row).Navigation(navigation);
        relation.IsLoaded = false;
        await relation.LoadAsync(cancellation);
    }

    // A row that has never been stored has all its relations in memory.
    private bool RequireLoadable(object row)
    {
        var entry = db.Entry(row);
        if (entry is { State: EntityState.Detached, IsKeySet: true })
            throw NotLoaded(row);

        return entry.State is not (EntityState.Detached or EntityState.Added);
    }
}

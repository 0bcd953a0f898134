using System.ComponentModel;
using Ludo.Data;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Metadata;

namespace Ludo.CompilerServices;

/// <summary>
/// How a form's type meets an entity. The compiler writes one for each <c>[FormFor]</c>, and for each type in it.
/// </summary>
/// <param name="newForm">Makes a form's value from those of its members, in their order.</param>
/// <param name="members">Lists the members, whose maps may lead back to this one.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class EntityMap(Func<object?[], object> newForm, Func<MemberMap[]> members)
{
    /// <summary>Makes an entity for a form's value, before its members are written; null if none can be made.</summary>
    public Func<object, object>? NewEntity { get; init; }

    /// <summary>The entity's property that takes a row's index.</summary>
    public PropertyMap? Position { get; init; }

    internal MemberMap[] Members => field ??= members();

    internal MemberMap? Key => Array.Find(Members, member => member.Kind == MemberMapKind.Key);

    /// <summary><c>Form&lt;T&gt;.From</c>: the value of the form that shows a row.</summary>
    public Task<object> Read(DbContext db, object row, CancellationToken cancellationToken) =>
        new EntityReader(db, cancellationToken).Read(this, row);

    /// <summary><c>form.Create</c></summary>
    public async Task<TEntity?> Create<TForm, TEntity>(
        Form<TForm> form,
        DbContext db,
        Action<TEntity>? beforeSave,
        CancellationToken cancellationToken
    )
        where TEntity : class
    {
        if (!form.HasValue)
            return null;

        var changes = new FormChanges(form, db, cancellationToken);
        if (changes.NewEntity(this, form.Value!) is not TEntity row)
            return null;

        await changes.Plan(this, form.Value!, row, isNew: true);
        return await FormSaver.Save(changes, () => beforeSave?.Invoke(row)) ? row : null;
    }

    /// <summary><c>form.Update</c></summary>
    public async Task<bool> Update<TForm, TEntity>(
        Form<TForm> form,
        DbContext db,
        TEntity row,
        Action<TEntity>? beforeSave,
        CancellationToken cancellationToken
    )
        where TEntity : class
    {
        ArgumentNullException.ThrowIfNull(row);
        if (db.Entry(row).State is not (EntityState.Unchanged or EntityState.Modified))
            throw EntityReader.NotLoaded(row);
        if (!form.HasValue)
            return false;

        var changes = new FormChanges(form, db, cancellationToken);
        await changes.Plan(this, form.Value!, row, isNew: false);
        return await FormSaver.Save(changes, () => beforeSave?.Invoke(row));
    }

    internal object NewForm(object?[] values) => newForm(values);

    /// <summary>The member that is saved in a property, or in the reference whose foreign key that is.</summary>
    internal MemberMap? MemberFor(ITypeBase? type, string property)
    {
        if (Array.Find(Members, member => member.Target.Name == property) is { } own)
            return own;

        return Array.Find(Members, member =>
            member.Kind == MemberMapKind.Reference
            && (type as IEntityType)?.FindNavigation(member.Target.Name)?.ForeignKey.Properties is [var key]
            && key.Name == property
        );
    }
}

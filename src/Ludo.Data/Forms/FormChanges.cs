using System.Collections;
using Ludo.CompilerServices;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Metadata;

namespace Ludo.Data;

/// <summary>Works out what a form would change, and adds to its errors what the database would not take.</summary>
/// <remarks>
/// It goes on past the form's other errors, so that the visitor sees all at once. No entity is changed before
/// <see cref="Apply"/>.
/// </remarks>
internal sealed partial class FormChanges(Form form, DbContext db, CancellationToken cancellation)
{
    private const int MaxDecimalDigits = 28;

    private readonly EntityReader reader = new(db, cancellation);
    private readonly List<Action> steps = [];
    private readonly List<EditedRow> rows = [];

    public Form Form => form;

    public RowChecks Checks => field ??= new(this);

    public DbContext Db => db;

    public CancellationToken Cancellation => cancellation;

    /// <summary>The form's own row, then those in it.</summary>
    public IReadOnlyList<EditedRow> Rows => rows;

    /// <summary>Whether a stored row is to be deleted.</summary>
    public bool RemovesRows { get; private set; }

    /// <summary>Null if the form has errors, and the entity's constructor refuses what it has.</summary>
    public object? NewEntity(EntityMap map, object value)
    {
        var create = map.NewEntity
            ?? throw new InvalidOperationException(
                $"The entity of {value.GetType().Name} has no public constructor, so the form cannot add one."
            );
        try
        {
            return create(value);
        }
        catch (ArgumentException) when (form.HasErrors)
        {
            return null;
        }
    }

    public async Task Plan(EntityMap map, object value, object entity, bool isNew)
    {
        var root = new EditedRow(map, value, entity, db.Entry(entity).Metadata, "", isNew);
        await Plan(root);
        await Checks.Run();
        Versions.ReportStale(form, rows);
    }

    /// <summary>Changes the entities. Nothing is saved yet.</summary>
    public void Apply()
    {
        steps.ForEach(step => step());

        // EF Core would take a new row that has a key of its own for a stored one.
        foreach (var row in rows.Where(row => row is { IsNew: true, Type: IEntityType type } && !type.IsOwned()))
            db.Add(row.Entity);
        foreach (var row in rows.Where(row => row is { IsNew: false, IsTouched: true, Type: IEntityType }))
            Versions.Advance(db.Entry(row.Entity), row);
    }

    public bool HasError(string field) => form[field].Errors.Count > 0;

    public static bool AreEqual(object? first, object? second) =>
        first is IEnumerable items and not string && second is IEnumerable others
            ? items.Cast<object?>().SequenceEqual(others.Cast<object?>())
            : Equals(first, second);

    private static bool IsList(Type type) => type != typeof(string) && type.IsAssignableTo(typeof(IEnumerable));

    private static bool HasTooManyDigits(decimal number, IProperty column)
    {
        if (column.GetPrecision() is not { } precision)
            return false;

        var scale = Math.Min(column.GetScale() ?? 0, MaxDecimalDigits);
        var rounded = Math.Round(Math.Abs(number), scale, MidpointRounding.AwayFromZero);
        return precision - scale <= MaxDecimalDigits && rounded >= (decimal)Math.Pow(10, precision - scale);
    }

    private async Task Plan(EditedRow row)
    {
        rows.Add(row);
        foreach (var member in row.Map.Members)
        {
            var value = member.Read(row.Value);
            if (member.Kind == MemberMapKind.Rows)
                await PlanRows(row, member, EntityReader.ItemsOf(value));
            else if (member.Kind == MemberMapKind.Structure)
                await PlanStructure(row, member, value);
            else if (HasError(row.FieldOf(member)))
                continue;
            else if (member.Kind == MemberMapKind.References)
                await PlanReferences(row, member, EntityReader.ItemsOf(value));
            else if (member.Kind == MemberMapKind.Reference)
                await PlanReference(row, member, value);
            else
                PlanValue(row, member, value);
        }
    }

    private void PlanValue(EditedRow row, MemberMap member, object? value)
    {
        var property = row.Type?.FindProperty(member.Target.Name);
        if (property is not null && Versions.IsVersion(property, member))
            return;
        if (property?.IsPrimaryKey() == true && property.ValueGenerated != ValueGenerated.Never)
            return;
        if ((member.Kind == MemberMapKind.Key || property?.IsPrimaryKey() == true) && member.IsHidden && IsUnset(value))
            return;

        // Its control never shows a password, so an empty one was left alone.
        if (member.IsSecret && !row.IsNew && form[row.FieldOf(member)].Value is "")
            return;

        var isSame = AreEqual(value, member.Target.Read(row.Entity));
        if (isSame && !row.IsNew)
            return;
        if (property?.IsPrimaryKey() == true && !row.IsNew)
            form.AddError(row.FieldOf(member), "validation.readOnly");
        else if (
            value is string text
            && property?.GetMaxLength() is { } max and > 0
            && text.EnumerateRunes().Count() > max
        )
            form.AddError(row.FieldOf(member), "validation.maxSize", max);
        else if (value is decimal number && property is not null && HasTooManyDigits(number, property))
            form.AddError(row.FieldOf(member), "validation.outOfRange");
        else if (
            value is null
            && property is { IsNullable: false, ValueGenerated: ValueGenerated.Never }
            && !IsList(property.ClrType)
        )
            form.AddError(row.FieldOf(member), "validation.required");
        else
            Change(row, member, isSame ? null : () => member.Target.Write(row.Entity, value));
    }

    private void Change(EditedRow row, MemberMap member, Action? step)
    {
        row.Changed[member.Target.Name] = member;
        row.Touch();
        if (step is not null)
            steps.Add(step);
    }
}

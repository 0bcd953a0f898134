using Ludo.Forms;

namespace Ludo.CompilerServices;

// The validators of [ValidatedBy], which run once everything is bound.
public sealed partial class Slot
{
    // What keeping a slot, or a call of a validator, costs in values.
    private const int KeepingCost = 2;

    /// <summary>Its members by name, or its items by their place in the value. Only a validator needs them.</summary>
    private Dictionary<string, Slot>? children;

    private bool isMade;

    /// <summary>Prepares for reading a record that has validators.</summary>
    public void ExpectValidators() => mode |= Mode.Remembered;

    /// <summary>Has a validator check the record that was read, if that could be made.</summary>
    public void ValidateLater<T, TValidator>(T value, Func<IServiceProvider, TValidator> create)
        where TValidator : class, IFormValidator<T>
    {
        if (!isMade)
            return;
        errors.CountValues(KeepingCost);
        errors.Binder.Validators.Add(create, (validator, cancellation) =>
            validator.Validate(value, new FormErrors(this), cancellation)
        );
    }

    /// <summary>The slot of a field under it, such as <c>lines[0].count</c>.</summary>
    internal Slot At(string field) => StepsOf(field).Aggregate(this, (slot, step) => slot.Child(step));

    /// <summary>Whether a field has no error. One that was not read is judged by the nearest that was.</summary>
    internal bool IsValid(string field)
    {
        var slot = this;
        foreach (var step in StepsOf(field))
        {
            if (slot.children?.GetValueOrDefault(step) is not { } child)
                break;
            slot = child;
        }

        return !errors.HasAnyUnder(slot.Name);
    }

    private static string[] StepsOf(string field) => field.Length == 0 ? [] : FieldPath.Split(field);

    private Slot Child(string name) =>
        children?.GetValueOrDefault(name)
        ?? (
            name is [>= '0' and <= '9', ..] ? new(errors, this, name, null) { IsItem = true } : Member(CamelCase(name))
        );

    private Slot Remember(string name, Slot child)
    {
        if (!mode.HasFlag(Mode.Remembered))
            return child;
        errors.CountValues(KeepingCost);
        children ??= new(StringComparer.OrdinalIgnoreCase);
        children.TryAdd(name, child);
        return child;
    }
}

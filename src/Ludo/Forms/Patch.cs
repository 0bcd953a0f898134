using Ludo.CompilerServices;

namespace Ludo.Forms;

/// <summary>A parameter that takes a JSON merge patch (RFC 7396), which tells an absent member from null.</summary>
public sealed class Patch<T>
{
    private readonly Binder binder;
    private readonly string name;
    private readonly InputNode? input;
    private readonly Func<Slot, T> read;

    internal Patch(Binder binder, string name, InputNode? input, Func<Slot, T> read)
    {
        this.binder = binder;
        this.name = name;
        this.input = input;
        this.read = read;
    }

    /// <summary>Whether it names a field such as <c>due</c> or <c>address.city</c>, be it as null.</summary>
    public bool Has(string field)
    {
        var node = input;
        var jsonSteps = FieldPath.Split(binder.Json!.Translate(typeof(T), field));
        foreach (var (inJson, declared) in jsonSteps.Zip(FieldPath.Split(field)))
            node = node?.Member(inJson) ?? node?.Member(declared);
        return node is not null;
    }

    /// <summary>Makes a new value from the current one and the patch, and validates it.</summary>
    /// <remarks>The current value is not changed. What the patch does not name is shared with it.</remarks>
    public async Task<Form<T>> ApplyTo(T current, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(current);
        var form = binder.Merge(name, input, current, read);
        await binder.Validators.Run(cancellationToken.CanBeCanceled ? cancellationToken : binder.Http.RequestAborted);
        return form;
    }
}

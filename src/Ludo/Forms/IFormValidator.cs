using Ludo.CompilerServices;

namespace Ludo.Forms;

/// <summary>Validation that needs a service, such as the database. It takes those through its constructor.</summary>
/// <typeparam name="T">
/// The record or class that names it with <see cref="ValidatedByAttribute{TValidator}"/>.
/// </typeparam>
public interface IFormValidator<in T>
{
    /// <summary>Adds what is wrong with a value. It runs after binding and before the action.</summary>
    /// <remarks>
    /// It also runs when some fields have errors. A member that could not be read then has its type's default, so ask
    /// <see cref="FormErrors.IsValid"/> before you rely on one.
    /// </remarks>
    Task Validate(T value, FormErrors errors, CancellationToken cancellationToken);
}

/// <summary>Names a validator of a record or a class, which runs wherever that is bound.</summary>
/// <typeparam name="TValidator">An <see cref="IFormValidator{T}"/> of that type.</typeparam>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Struct, AllowMultiple = true)]
public sealed class ValidatedByAttribute<TValidator> : Attribute
    where TValidator : class;

/// <summary>The errors of the value that a validator was given.</summary>
/// <remarks>
/// A field is named from that value, in any letter case: <c>email</c>, <c>lines[0].count</c>, or an empty string for
/// the whole value.
/// </remarks>
public sealed class FormErrors
{
    private readonly Slot slot;

    internal FormErrors(Slot slot) => this.slot = slot;

    /// <summary>Whether a field, and everything in it, has no error so far.</summary>
    public bool IsValid(string field) => slot.IsValid(field);

    /// <summary>Adds an error to a field.</summary>
    /// <param name="field">The field.</param>
    /// <param name="message">
    /// A message's key, or the message itself. Its first placeholder is the field's label.
    /// </param>
    /// <param name="arguments">The values of its further placeholders.</param>
    public void Add(string field, string message, params object?[] arguments) =>
        slot.At(field).Fail(message, arguments);
}

using System.Globalization;
using Ludo.CompilerServices;

namespace Ludo;

/// <summary>What a page needs to show a form: the text of each field as it was typed, and the errors.</summary>
/// <remarks><c>Form.Of(value)</c> creates a form that edits a value. The compiler writes it for each type.</remarks>
public abstract class Form
{
    private readonly List<FieldError> errors;
    private readonly ErrorList? binding;
    private ILookup<string, FieldError>? errorsByField;
    private int errorsIndexed;
    private Dictionary<string, InputNode>? replaced;

    private protected Form(InputNode? input, List<FieldError> errors, string? prefix, ErrorList? binding)
    {
        Input = input;
        this.errors = errors;
        Prefix = prefix;
        this.binding = binding;
    }

    /// <summary>
    /// Whether it must be shown again: something is wrong, or it was sent only to add, remove or move a row.
    /// </summary>
    public bool HasErrors => errors.Count > 0 || RowEdit is not null;

    /// <summary>What is wrong, up to the first thousand.</summary>
    public IReadOnlyList<FieldError> Errors => RowEdit is { KeepsErrors: false } ? [] : errors;

    /// <summary>
    /// Whether it has the error <c>validation.stale</c>: what it edits was changed after it had been shown.
    /// </summary>
    public bool IsStale => Errors.Any(error => error.Key == "validation.stale");

    /// <summary>Null for a type that the compiler has not seen as a form.</summary>
    internal abstract FormMember? Description { get; }

    internal RowEdit? RowEdit => binding?.Binder.RowEdit;

    internal InputNode? Input { get; }

    /// <summary>The name of the action's parameter, which may stand before a field's.</summary>
    internal string? Prefix { get; }

    /// <summary>The hidden field with its instants, or null. A form that is shown again passes it on.</summary>
    internal string? ShownTimesText =>
        ShownTimes.TextIn(binding is null ? Input : RequestInput.Of(binding.Binder.Http).Sent);

    /// <summary>
    /// A field, by a name such as <c>title</c>, <c>order.title</c> or <c>lines[0].count</c>, in any letter case. An
    /// index is that of the item in the value.
    /// </summary>
    public FormField this[string name] => new FormField(this, null).At(name);

    /// <summary>Adds an error that only the action can find, such as a name that is taken.</summary>
    /// <param name="field">The field, or an empty string for the whole form.</param>
    /// <param name="message">
    /// A message's key, or the message itself. Its first placeholder is the field's label.
    /// </param>
    /// <param name="arguments">The values of its further placeholders.</param>
    public void AddError(string field, string message, params object?[] arguments)
    {
        var name = System.Text.Json.JsonNamingPolicy.CamelCase.ConvertName(field);
        if (binding?.Renumbered is not null)
            name = this[name].SentName;
        errors.Add(
            binding?.Describe(name, message, arguments)
                ?? new FieldError(name, message, arguments, Messages.BuiltIn, new(name) { Form = Description })
        );
    }

    /// <summary>Replaces the text that a field shows. The form's value stays as it is.</summary>
    public void SetText(string field, string? text)
    {
        replaced ??= new(StringComparer.OrdinalIgnoreCase);
        replaced[FieldPath.Key(this[field].SentName)] = FieldNode.OfText(text ?? "");
    }

    /// <summary>What <see cref="SetText"/> gave a field, or null.</summary>
    internal InputNode? Replacement(string sentName) => replaced?.GetValueOrDefault(FieldPath.Key(sentName));

    internal IEnumerable<FieldError> ErrorsAt(string sentName)
    {
        if (errorsByField is null || errorsIndexed != Errors.Count)
        {
            errorsByField = Errors.ToLookup(KeyOf, StringComparer.OrdinalIgnoreCase);
            errorsIndexed = Errors.Count;
        }

        return errorsByField[FieldPath.Key(sentName)];
    }

    /// <summary>An error's field with no prefix, as <see cref="FieldPath.Key"/> spells it.</summary>
    internal string KeyOf(FieldError error) => string.Join('.', WithoutPrefix(FieldPath.Split(error.Path)));

    /// <summary>The number that an item of a list was sent under. Any other step stays as it is.</summary>
    internal string SentStep(string list, string step)
    {
        if (binding?.Renumbered?.GetValueOrDefault(FieldPath.Key(list)) is not { } numbers)
            return step;

        return int.TryParse(step, NumberStyles.None, CultureInfo.InvariantCulture, out var index)
            ? numbers.At(index).ToString(CultureInfo.InvariantCulture)
            : step;
    }

    internal string[] WithoutPrefix(string[] path) => path.Length > 1 && IsPrefix(path[0]) ? path[1..] : path;

    private bool IsPrefix(string step)
    {
        // A form that was not bound has no parameter's name. So any name that its type lacks is a prefix.
        if (string.IsNullOrEmpty(Prefix))
            return Description?.At(step) is null && Input?.Member(step) is null;

        return step.Equals(Prefix, StringComparison.OrdinalIgnoreCase)
            && Input?.Member(step) is not { IsStructure: true };
    }
}

/// <summary>
/// A parameter that always reaches its action, with either a good value or what is needed to show the form again.
/// </summary>
public sealed class Form<T> : Form
{
    private readonly T? value;

    /// <summary>An empty form, for the page that shows it first.</summary>
    public Form()
        : base(null, [], "", null) { }

    internal Form(
        T? value,
        InputNode? input,
        List<FieldError> errors,
        string? prefix,
        ErrorList? binding,
        bool hasValue = true
    )
        : base(input, errors, prefix, binding)
    {
        this.value = value;
        HasValue = hasValue && value is not null;
    }

    /// <summary>
    /// Whether <see cref="Value"/> can be read: the form is not empty, and its type could be created.
    /// </summary>
    public bool HasValue { get; }

    /// <summary>
    /// The value. While the form has errors it is only as far as it could be read, with a default for each member that
    /// could not.
    /// </summary>
    /// <exception cref="InvalidOperationException">
    /// The form is empty, or its constructor refused what was sent.
    /// </exception>
    public T Value =>
        HasValue
            ? value!
            : throw new InvalidOperationException(
                HasErrors
                    ? $"No {typeof(T).Name} could be created from this form. Check HasErrors before reading Value."
                    : "This form is empty, and has no value yet. Check HasValue, or start from Form.Of(value)."
            );

    internal override FormMember? Description => FormTypes.Of<T>();
}

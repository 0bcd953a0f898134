using Ludo.CompilerServices;

namespace Ludo;

/// <summary>What a page needs to show a form: the text of each field as it was typed, and the errors.</summary>
/// <remarks>
/// <c>Form.Of(value)</c> creates a form that edits a value. It is generated for each type that an action takes as a
/// <see cref="Form{T}"/>.
/// </remarks>
public abstract class Form
{
    private readonly List<FieldError> errors;
    private readonly ErrorList? binding;
    private ILookup<string, FieldError>? errorsByField;

    private protected Form(InputNode? input, List<FieldError> errors, string? prefix, ErrorList? binding)
    {
        Input = input;
        this.errors = errors;
        Prefix = prefix;
        this.binding = binding;
    }

    /// <summary>Whether anything is wrong.</summary>
    public bool HasErrors => errors.Count > 0;

    /// <summary>What is wrong, up to the first thousand.</summary>
    public IReadOnlyList<FieldError> Errors => errors;

    internal InputNode? Input { get; }

    /// <summary>The name of the action's parameter, which may stand before a field's.</summary>
    internal string? Prefix { get; }

    /// <summary>The hidden field with its instants, or null. A form that is shown again passes it on.</summary>
    internal string? ShownTimesText =>
        ShownTimes.TextIn(binding is null ? Input : RequestInput.Of(binding.Binder.Http).Sent);

    /// <summary>
    /// A field, by a name such as <c>title</c>, <c>order.title</c> or <c>lines[0].count</c>, in any letter case.
    /// </summary>
    public FormField this[string name] => Field(name, null);

    /// <summary>Adds an error that only the action can find, such as a name that is taken.</summary>
    /// <param name="field">The field, or an empty string for the whole form.</param>
    /// <param name="message">
    /// A message's key, or the message itself. Its first placeholder is the field's label.
    /// </param>
    /// <param name="arguments">The values of its further placeholders.</param>
    public void AddError(string field, string message, params object?[] arguments)
    {
        var name = System.Text.Json.JsonNamingPolicy.CamelCase.ConvertName(field);
        errors.Add(
            binding?.Describe(name, message, arguments)
                ?? new FieldError(name, message, arguments, Messages.BuiltIn, new FieldLabel(name))
        );
        errorsByField = null;
    }

    internal FormField Field(string name, Messages? messages)
    {
        var path = WithoutPrefix(FieldPath.Split(name));
        errorsByField ??= errors.ToLookup(
            error => string.Join('.', WithoutPrefix(FieldPath.Split(error.Field))),
            StringComparer.OrdinalIgnoreCase
        );
        var key = string.Join('.', path);
        var node = Input?.At(path);

        // The items of a list that share one name, as ticked boxes do, are one field on the page.
        var values = node?.Texts ?? [];
        if (node is not null && values.Count == 0)
            values = [.. node.Entries().SelectMany(item => item.Value.Texts)];

        var items = node is not null && HasErrors ? node.Repeats() : [];
        var itemErrors = items.SelectMany((_, index) => errorsByField[FormattableString.Invariant($"{key}.{index}")]);
        return new FormField(name, values, [.. errorsByField[key], .. itemErrors], messages);
    }

    private string[] WithoutPrefix(string[] path) => path.Length > 1 && IsPrefix(path[0]) ? path[1..] : path;

    private bool IsPrefix(string step)
    {
        // A form from Form.Of has no parameter name, but has every member of its type. So any other name is a prefix.
        if (Prefix is null)
            return Input?.Member(step) is null;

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
    private readonly bool hasValue;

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
        this.hasValue = hasValue && value is not null;
    }

    /// <summary>
    /// The value. While the form has errors it is only as far as it could be read, with a default for each member that
    /// could not.
    /// </summary>
    /// <exception cref="InvalidOperationException">
    /// The form is empty, or its constructor refused what was sent.
    /// </exception>
    public T Value =>
        hasValue
            ? value!
            : throw new InvalidOperationException(
                HasErrors
                    ? $"No {typeof(T).Name} could be created from this form. Check HasErrors before reading Value."
                    : "This form is empty, and has no value yet."
            );
}

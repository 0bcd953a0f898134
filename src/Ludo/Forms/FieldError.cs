namespace Ludo;

/// <summary>One thing that is wrong with a field.</summary>
public sealed class FieldError
{
    private readonly string text;
    private readonly object?[] arguments;
    private readonly Messages language;
    private readonly FieldLabel label;

    /// <param name="name">The field.</param>
    /// <param name="text">A message's key, or the message itself.</param>
    /// <param name="arguments">Its arguments after the first, which is the field's label.</param>
    /// <param name="language">The request's language.</param>
    /// <param name="label">What to call the field.</param>
    internal FieldError(string name, string text, object?[] arguments, Messages language, FieldLabel label)
    {
        Field = name;
        Path = name;
        this.text = text;
        this.arguments = arguments;
        this.language = language;
        this.label = label;
    }

    /// <summary>The field's name, such as <c>lines[0].count</c>. It is empty for an error of the whole form.</summary>
    public string Field { get; }

    /// <summary>The sentence for the visitor, in the request's language.</summary>
    public string Message => In(language);

    /// <summary>The field's name in the form, which differs if JSON has a naming policy.</summary>
    internal string Path { get; init; }

    /// <summary>The message's key, or its text if it has none.</summary>
    internal string Key => text;

    /// <summary>Whether a text that is no key is shown as it is, with no placeholder filled in.</summary>
    internal bool IsLiteral { get; init; }

    /// <summary>The same as <see cref="Message"/>.</summary>
    public override string ToString() => Message;

    internal string In(Messages messages, string? otherLabel = null)
    {
        var message = messages.Find(text);

        // A general message in the right language beats a precise one in English.
        if (
            message is { IsBuiltIn: true }
            && !messages.Lang.StartsWith("en", StringComparison.Ordinal)
            && messages.Find("validation.invalid") is { IsBuiltIn: false } own
        )
            message = own;
        if (message is null && IsLiteral)
            return text;
        var name = otherLabel is null ? label.In(messages) : messages[otherLabel];
        return messages.Format(
            message ?? new Message(text),
            [name, .. arguments.Select(value => value is FieldLabel other ? other.In(messages) : value)]
        );
    }
}

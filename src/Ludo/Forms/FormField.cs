namespace Ludo;

/// <summary>One field of a form, as a page shows it.</summary>
public sealed class FormField
{
    private readonly Messages? language;

    internal FormField(string name, IReadOnlyList<string> values, IReadOnlyList<FieldError> errors, Messages? language)
    {
        Name = name;
        Values = values;
        Errors = errors;
        this.language = language;
    }

    /// <summary>For the input's <c>name</c>.</summary>
    public string Name { get; }

    /// <summary>For its <c>id</c>: <c>lines[0].count</c> gives <c>lines_0_count</c>.</summary>
    public string Id => string.Join('_', FieldPath.Split(Name));

    /// <summary>The text as it was typed, or null.</summary>
    public string? Value => Values.Count > 0 ? Values[0] : null;

    /// <summary>Every text of a field that is sent several times.</summary>
    public IReadOnlyList<string> Values { get; }

    /// <summary>Whether it is a box that is ticked.</summary>
    public bool IsChecked => Values.Any(text => CompilerServices.FlagFormat.IsTrue(text));

    /// <summary>All that is wrong with it.</summary>
    public IReadOnlyList<FieldError> Errors { get; }

    /// <summary>The message of its first error, or null.</summary>
    public string? Error
    {
        get
        {
            if (Errors.Count == 0)
                return null;

            return language is null ? Errors[0].Message : Errors[0].In(language);
        }
    }

    /// <summary><c>hasError</c> if it has one, and otherwise empty.</summary>
    public string ErrorClass => Errors.Count > 0 ? "hasError" : "";
}

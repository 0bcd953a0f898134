using Ludo.CompilerServices;

namespace Ludo.Forms;

/// <summary>What a control, a group of fields and a row all have, for the template that lays it out.</summary>
public abstract class FormPart
{
    private protected FormPart(Page page, FormField field, string id, ControlArguments arguments)
    {
        Page = page;
        Field = field;
        Arguments = arguments;
        Id = id;
    }

    /// <summary>Its field, with its name, its texts and all its errors.</summary>
    public FormField Field { get; }

    /// <summary>The id of its control, or of its group.</summary>
    public string Id { get; }

    /// <summary>Its label, in the page's language.</summary>
    public virtual string Label => Translate(Arguments.Label) ?? Field.Label.In(Page.Messages);

    /// <summary>Its hint, or null.</summary>
    public virtual string? Hint => Translate(Arguments.Hint) ?? Field.Label.HintIn(Page.Messages);

    /// <summary>The id to give the element of the hint.</summary>
    public string HintId => Id + "-hint";

    /// <summary>The message of its first error, or null.</summary>
    public virtual string? Error => Field.Errors is [var first, ..] ? first.In(Page.Messages, Arguments.Label) : null;

    /// <summary>The id to give the element of the error.</summary>
    public string ErrorId => Id + "-error";

    internal Page Page { get; }

    internal ControlArguments Arguments { get; }

    /// <summary>The value of <c>aria-describedby</c>, or null.</summary>
    internal string? DescribedBy => Join(Hint is null ? null : HintId, Field.Errors.Count == 0 ? null : ErrorId);

    /// <summary>Two lists of words as one; null if there are none.</summary>
    internal static string? Join(string? first, string? second) =>
        string.IsNullOrEmpty(first) || string.IsNullOrEmpty(second) ? first ?? second : $"{first} {second}";

    private string? Translate(string? text) => string.IsNullOrEmpty(text) ? null : Page.Messages[text];
}

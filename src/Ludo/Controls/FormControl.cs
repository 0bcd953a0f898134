using Ludo.CompilerServices;

namespace Ludo.Forms;

/// <summary>One <c>#{input}</c>, as <c>app/views/ludo/input.html</c> gets it.</summary>
public sealed class FormControl : FormPart
{
    private readonly ControlElement element;

    internal FormControl(Page page, FormField field, string id, ControlArguments arguments, ControlContent content)
        : base(page, field, id, arguments)
    {
        Content = content;
        element = new ControlElement(this);
    }

    /// <summary>
    /// The type of its input, such as <c>email</c> or <c>checkbox</c>, or <c>textarea</c> or <c>select</c>.
    /// </summary>
    public string Type => Content.Type;

    /// <summary>Whether it must be filled in.</summary>
    public bool IsRequired => Arguments.IsRequired ?? ControlRules.IsRequired(Field);

    /// <summary>Whether it is several radio buttons or checkboxes, which belong in a <c>fieldset</c>.</summary>
    public bool IsGroup => Content.IsGroup;

    /// <summary>The buttons or boxes of a group. Any other control has none.</summary>
    public IReadOnlyList<FormChoice> Choices =>
        field ??= IsGroup
            ? [.. Content.Options!.Select((option, index) => new FormChoice(element, option, index))]
            : [];

    internal ControlContent Content { get; }

    /// <summary>Whether it is the form's first with an error.</summary>
    internal bool HasFocus { get; init; }

    /// <summary>The input, textarea or select, with its value and all its attributes. A group has none.</summary>
    /// <param name="cssClass">Classes to add to those of the tag.</param>
    public Markup Element(string? cssClass = null) => new Html(Page).Capture(() => WriteElement(cssClass));

    internal void WriteElement(string? cssClass) => element.Write(cssClass);
}

/// <summary>One radio button or checkbox of a group.</summary>
public sealed class FormChoice
{
    private readonly ControlElement element;
    private readonly ControlOption option;
    private readonly bool isFirst;

    internal FormChoice(ControlElement element, ControlOption option, int index)
    {
        this.element = element;
        this.option = option;
        isFirst = index == 0;
        Id = isFirst ? element.Control.Id : FormattableString.Invariant($"{element.Control.Id}-{index + 1}");
    }

    /// <summary>The id of its input.</summary>
    public string Id { get; }

    /// <summary>Its label, in the page's language.</summary>
    public string Label => option.Label;

    /// <summary>The input, with all its attributes.</summary>
    /// <param name="cssClass">Classes to add to those of the tag.</param>
    public Markup Element(string? cssClass = null) =>
        new Html(element.Control.Page).Capture(() => WriteElement(cssClass));

    internal void WriteElement(string? cssClass) => element.WriteChoice(option, Id, cssClass, isFirst);
}

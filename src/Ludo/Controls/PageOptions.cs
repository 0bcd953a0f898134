using System.Collections;
using System.ComponentModel;
using System.Globalization;

namespace Ludo.CompilerServices;

/// <summary>Writes the options of a <c>#{select}</c>, and tracks which of its values have had one.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class PageOptions
{
    private readonly Page page;
    private readonly HashSet<string> offered = [];
    private IReadOnlyList<string> values = [];
    private bool? startsBlank;

    internal PageOptions(Page page) => this.page = page;

    /// <summary>The text of an option that has none of its own: an enum's words, or else the value.</summary>
    public object? Label(object? value) => value is Enum member ? EnumWords.Of(member, page.Messages) : value;

    /// <summary>Writes <c>multiple</c>, if <see cref="OfMember"/> will offer several choices at once.</summary>
    public void Multiple(FormField field) =>
        new Html(page).Flag("multiple", field.Member is { IsFlags: true } or { Item.Kind: FormMemberKind.Enum });

    /// <summary>Writes the options of a select that names none: the members of its enum.</summary>
    public void OfMember(FormField field)
    {
        if ((field.Member?.Item ?? field.Member) is not { Kind: FormMemberKind.Enum } member)
            return;
        if (!field.Member!.TakesMany && (member.IsNullable || field.Value is null))
            Write("", "");
        foreach (var choice in member.EnumChoices)
            Write(choice, EnumWords.Of(choice, page.Messages));
    }

    /// <summary>Adds the options that the field's value needs and the select lacks.</summary>
    /// <remarks>A browser would choose the first one instead, and saving would change the value.</remarks>
    public void KeepValue(FormField field)
    {
        if (field is not { Node: not null, Errors: [], Member: { } member })
            return;

        var isEmpty = member is { IsNullable: true, TakesMany: false } && string.IsNullOrEmpty(field.Value);
        if (isEmpty && startsBlank != true && !offered.Contains(""))
            page.Literal("<option value=\"\" selected></option>"u8);
        foreach (var text in values.Where(value => !string.IsNullOrWhiteSpace(value)).Except(offered).ToList())
            Write(text, text);
    }

    /// <summary>Follows the select. With nothing chosen it sends nothing, which must not mean the default.</summary>
    public void End(FormField field)
    {
        if (field.Member is { WriteDefault: not null, TakesMany: true })
            new Html(page).Notes(field.Name, FieldNotes.Present);
    }

    /// <summary>Starts a select, with the value or values that are chosen.</summary>
    internal void Begin(object? value)
    {
        values = TextsOf(value);
        offered.Clear();
        startsBlank = null;
    }

    /// <summary>Opens an option up to its further attributes.</summary>
    internal void Open(object? value)
    {
        var text = TextOf(value);
        var comparer = value is Enum or bool ? StringComparer.OrdinalIgnoreCase : StringComparer.Ordinal;

        // A filled form has an instant as a datetime-local input takes it.
        var asFilled = value is DateTime or DateTimeOffset ? FormFiller.InputText(value) : text;
        var chosen = values.Where(each => comparer.Equals(each, text) || each == asFilled).ToList();
        offered.UnionWith(chosen);
        startsBlank ??= text.Length == 0;
        new Html(page).Raw("<option").Attribute("value", text).Flag("selected", chosen.Count > 0);
    }

    internal IReadOnlyList<string> TextsOf(object? value) =>
        value switch
        {
            null => [],
            IEnumerable items and not string => [.. items.Cast<object?>().Select(TextOf)],
            _ => [TextOf(value)],
        };

    /// <summary>A value as an option sends it.</summary>
    internal string TextOf(object? value) =>
        value switch
        {
            bool flag => flag ? "true" : "false",
            IFormattable formattable => formattable.ToString(
                ValueWriter.DefaultPattern(page, value, Escaping.Attribute),
                CultureInfo.InvariantCulture
            ),
            _ => value?.ToString() ?? "",
        };

    private void Write(object value, string label)
    {
        Open(value);
        new Html(page).Raw(">").Text(label).Raw("</option>");
    }
}

using System.ComponentModel.DataAnnotations;
using System.Globalization;
using Ludo.CompilerServices;

namespace Ludo;

/// <summary>An option of a select, or one of a group's inputs.</summary>
internal sealed record ControlOption(string Value, string Label, bool IsChosen);

/// <summary>Decides which control a field gets, what that shows, and which notes keep its value whole.</summary>
internal sealed class ControlContent
{
    private readonly Page page;
    private readonly FormMember member;

    public ControlContent(Page page, FormField field, ControlArguments arguments)
    {
        this.page = page;
        member = field.Member!;
        var chosenType = (arguments.Type ?? member.Control)?.ToLowerInvariant();
        Type = chosenType ?? ControlRules.TypeOf(member, arguments.Items is not null);
        Step = arguments.Step is null ? null : Convert.ToString(arguments.Step, CultureInfo.InvariantCulture);
        Values = arguments.Value is null ? ValuesOf(field) : page.Forms.Options.TextsOf(arguments.Value);
        if (Type == "select" || Type == "radio" || (Type == "checkbox" && IsMany))
            ReadOptions(arguments.Items);
        else if (Type is not ("password" or "file" or "checkbox" or "hidden"))
            ReadText(
                IsMany ? string.Join(", ", Values) : Values.FirstOrDefault() ?? "",
                mayChangeType: chosenType is null
            );
    }

    public string Type { get; private set; }

    public string? Step { get; }

    /// <summary>Whether the member takes several values.</summary>
    public bool IsMany => member.TakesMany;

    public bool IsGroup => Options is not null && Type != "select";

    /// <summary>The field's texts, whole.</summary>
    public IReadOnlyList<string> Values { get; }

    /// <summary>The value of an input or a textarea.</summary>
    public string? Text { get; private set; }

    public List<ControlOption>? Options { get; private set; }

    /// <summary>See <see cref="FieldNotes"/>.</summary>
    public List<string> Notes { get; } = [];

    /// <summary>What a page calls a value.</summary>
    public static string LabelOf(Page page, object? value) =>
        value switch
        {
            Enum member => EnumWords.Of(member, page.Messages),
            bool flag => page.Messages[flag ? "controls.yes" : "controls.no"],
            IFormattable formattable => formattable.ToString(
                ValueWriter.DefaultPattern(page, value, Escaping.Html),
                page
            ),
            _ => value?.ToString() ?? "",
        };

    private IReadOnlyList<string> ValuesOf(FormField field)
    {
        if (IsMany)
            return field.Values;
        if (member.Kind == FormMemberKind.Boolean && field.IsChecked)
            return ["true"];

        return field.ExactValue is { } text ? [text] : [];
    }

    // What no control of the member's type can hold, as a date that was mistyped, is still shown.
    private void ReadText(string text, bool mayChangeType)
    {
        if (mayChangeType && Type == "text" && BrowserValues.HasLineBreak(text))
            Type = "textarea";
        Text = BrowserValues.Shown(Type, text, Step);
        if (Text is null)
        {
            Type = "text";
            Text = BrowserValues.Shown(Type, text, Step)!;
        }

        Notes.AddRange(BrowserValues.Notes(Type, text, Text));
    }

    private void ReadOptions(Choices? items)
    {
        var leaf = member.Item ?? member;
        var comparer = leaf.Kind == FormMemberKind.Text ? StringComparer.Ordinal : StringComparer.OrdinalIgnoreCase;
        var values = Values.Where(text => !string.IsNullOrWhiteSpace(text)).ToList();
        var chosen = values.ToHashSet(comparer);
        var offered = items?.Items ?? OwnChoices(leaf).ConvertAll(value => ((object?)value, (object?)value));
        Options = offered.ConvertAll(item =>
        {
            var value = page.Forms.Options.TextOf(item.Value);
            return new ControlOption(value, LabelOf(page, item.Label), chosen.Remove(value));
        });

        // A value that is no longer on offer, such as an archived project, must not be dropped by saving.
        Options.AddRange(values.Where(chosen.Remove).Select(value => new ControlOption(value, value, IsChosen: true)));
        var sent = Options.Where(option => option.IsChosen).Select(option => BrowserValues.Sent(option.Value)).ToList();
        if (sent.Count > 0 && !member.IsFlags && !sent.SequenceEqual(values, comparer))
            Notes.Add(FieldNotes.Was(sent, values));
        if (IsMany && member.WriteDefault is not null)
            Notes.Add(FieldNotes.Present);
        if (IsMany)
            return;

        if (Type == "select" && (member.IsNullable || sent.Count == 0))
            Options.Insert(0, new ControlOption("", "", IsChosen: sent.Count == 0));
        else if (Type == "radio" && member.IsNullable && member.Rule<RequiredAttribute>() is null)
            Options.Insert(0, new ControlOption("", page.Messages["controls.none"], IsChosen: sent.Count == 0));
    }

    private List<object> OwnChoices(FormMember leaf) =>
        leaf.Kind switch
        {
            FormMemberKind.Enum => [.. leaf.EnumChoices],
            FormMemberKind.Boolean => [true, false],
            _ => [.. member.Rule<AllowedValuesAttribute>()?.Values.OfType<object>() ?? []],
        };
}

using Ludo.CompilerServices;
using Ludo.Forms;

namespace Ludo;

/// <summary>Writes the input, textarea or select of a control.</summary>
internal sealed class ControlElement(FormControl control)
{
    private readonly Html html = new(control.Page);

    public FormControl Control => control;

    private ControlContent Content => control.Content;

    private ControlArguments Arguments => control.Arguments;

    public void Write(string? cssClass)
    {
        if (Content.IsGroup)
            return;
        if (Content.Type == "select")
            WriteSelect(cssClass);
        else if (Content.Type == "textarea")
            WriteTextarea(cssClass);
        else
            WriteInput(cssClass);
    }

    public void WriteChoice(ControlOption option, string id, string? cssClass, bool isFirst)
    {
        html.Raw("<input").Attribute("type", Content.Type).Attribute("value", option.Value);
        Flag("checked", option.IsChosen);

        // On a checkbox, required would ask for that very box.
        Flag("required", control.IsRequired && Content.Type == "radio");
        WriteCommon(id, cssClass, control.HasFocus && isFirst);
    }

    private void WriteSelect(string? cssClass)
    {
        html.Raw("<select");
        Flag("multiple", Content.IsMany);
        Flag("required", control.IsRequired);
        WriteCommon(control.Id, cssClass, control.HasFocus);
        foreach (var option in Content.Options!)
        {
            html.Raw("<option").Attribute("value", option.Value).Flag("selected", option.IsChosen);
            html.Raw(">").Text(option.Label).Raw("</option>");
        }

        html.Raw("</select>");
    }

    // A browser drops a line break right after the tag, which must not be the text's own.
    private void WriteTextarea(string? cssClass)
    {
        html.Raw("<textarea");
        WriteLimits();
        WriteCommon(control.Id, cssClass, control.HasFocus);
        html.Raw("\n").Text(Content.Text).Raw("</textarea>");
    }

    private void WriteInput(string? cssClass)
    {
        var isCheckbox = Content.Type == "checkbox";
        html.Raw("<input").Attribute("type", Content.Type).Attribute("value", isCheckbox ? "true" : Content.Text);
        Flag("checked", isCheckbox && Content.Values.Any(FlagFormat.IsTrue));
        Flag("multiple", Content is { Type: "file", IsMany: true });
        WriteLimits();
        WriteCommon(control.Id, cssClass, control.HasFocus);
    }

    private void WriteLimits()
    {
        Flag("required", control.IsRequired);
        html.Attribute("step", Content.Step);
        foreach (var (name, value) in ControlRules.Limits(control.Field.Member!, Content.Type))
        {
            if (name != "step" || Content.Step is null)
                Attribute(name, value);
        }
    }

    private void WriteCommon(string id, string? cssClass, bool hasFocus)
    {
        html.Attribute("id", id).Attribute("name", control.Field.Name);
        html.Attribute("class", FormPart.Join(cssClass, Arguments.Class));
        Attribute("aria-invalid", control.Field.Errors.Count > 0 ? "true" : null);
        Attribute("aria-describedby", control.DescribedBy);
        Flag("autofocus", hasFocus);
        html.Flag("disabled", Arguments.IsDisabled).Raw(Arguments.Attributes.ToString()).Raw(">");
    }

    private void Attribute(string name, string? value) => html.Attribute(name, IsReplaced(name) ? null : value);

    private void Flag(string name, bool isOn) => html.Flag(name, isOn && !IsReplaced(name));

    private bool IsReplaced(string name) => Arguments.Replaced.Contains(name, StringComparer.OrdinalIgnoreCase);
}

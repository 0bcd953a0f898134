using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using Ludo.Forms;

namespace Ludo.CompilerServices;

/// <summary>Writes <c>#{input}</c>, <c>#{inputs}</c>, <c>#{rows}</c> and <c>#{errorSummary}</c>.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed partial class PageControls
{
    private static readonly ControlArguments AsHidden = new() { Type = "hidden" };

    private readonly Page page;
    private readonly Html html;
    private readonly ControlMarkup markup;
    private readonly HashSet<string> earlierMembers = [];
    private ShownForm? shown;
    private int formCount;

    internal PageControls(Page page)
    {
        this.page = page;
        html = new Html(page);
        markup = new ControlMarkup(page);
    }

    /// <summary><c>#{input}</c></summary>
    public async ValueTask Input(string name, ControlArguments arguments)
    {
        var field = Find(name, "input");
        await Summary(isAskedFor: false);
        await Write(field, arguments);
    }

    /// <summary><c>#{inputs}</c>: each member that has not been written yet.</summary>
    /// <param name="name">A nested record, or empty for the form or the row that the tag is in.</param>
    /// <param name="items">The <c>items:</c> of members.</param>
    public async ValueTask Inputs(string name, params (string Member, Choices Items)[] items)
    {
        var owner = Find(name, "inputs");
        await Summary(isAskedFor: false);
        await WriteMembers(owner, items.ToDictionary(StringComparer.OrdinalIgnoreCase));
    }

    /// <summary>
    /// <c>#{errorSummary}</c>. Unless it is asked for, a form gets it once, before its first control.
    /// </summary>
    public ValueTask Summary(bool isAskedFor)
    {
        var form = Shown(page.Forms.Current.Form);
        var isWanted = isAskedFor || !(form.HasSummary || page.Forms.HasListedErrors(form.Form));
        form.HasSummary = true;
        return isWanted && form.Form.Errors.Count > 0 ? markup.Write(form.Summarize(page.Messages)) : default;
    }

    /// <summary>Leaves the summary to a later <c>#{errorSummary}</c>.</summary>
    public void DeferSummary() => Shown(page.Forms.Current.Form).HasSummary = true;

    /// <summary>Takes note of a field whose control the template writes itself.</summary>
    internal void MarkWritten(FormField field) => Shown(field.Form).MarkWritten(field);

    /// <summary>Ends a <c>#{form}</c>, with the hidden members that no tag has written, such as a version.</summary>
    internal void EndForm()
    {
        if (shown is not null && shown.Form == page.Forms.Current.Form && shown.HasControls)
            WriteHiddenMembers(page.Forms.Current);
        shown = null;
    }

    private ShownForm Shown(Form form)
    {
        if (shown?.Form == form)
            return shown;

        formCount++;
        var members = (form.Description?.Members ?? []).Select(member => member.Name).ToList();
        var sharesIds = earlierMembers.Overlaps(members);
        earlierMembers.UnionWith(members);
        return shown = new ShownForm(form, sharesIds ? FormattableString.Invariant($"form{formCount}_") : "");
    }

    // The compiler checks a name where it knows the form. In a tag or with a computed name it cannot.
    private FormField Find(string name, string tag)
    {
        var field = page.Forms.Current.At(name, showsDefaults: true);
        if (field.Member is not null)
            return field;
        if (field.Form.Description is null)
        {
            throw new InvalidOperationException(
                $"#{{{tag} '{name}'}} has no form whose members it knows. "
                    + $"Declare one, as in #{{params Form<Ticket> form /}}."
            );
        }

        var known = field;
        while (known.Member is null)
            known = known.Parent!;
        var fix = Suggestions.DidYouMean(
            name,
            known.Member.Members.Select(member => member.Name),
            "Add it to the type."
        );
        throw new InvalidOperationException($"{known.Member.Type.Name} has no field '{name}'. {fix}");
    }

    private ValueTask Write(FormField field, ControlArguments arguments)
    {
        var member = field.Member!;
        var form = Shown(field.Form);
        form.MarkWritten(field);
        form.HasControls = true;
        var type = arguments.Type ?? member.Control;
        if (type == "hidden")
        {
            WriteHidden(field, arguments);
            return default;
        }

        if (member.Kind is FormMemberKind.Structure or FormMemberKind.Map)
            return markup.Write(Group(field, arguments), () => WriteMembers(field, []));

        var hasChoices = arguments.Items is not null || member.Rule<AllowedValuesAttribute>() is not null;
        if (member.Item is { Kind: not (FormMemberKind.Enum or FormMemberKind.File) } && !hasChoices)
            return WriteRows(field, arguments, () => WriteRowOf(field, arguments));

        var control = new FormControl(page, field, IdFor(field, arguments), arguments, new(page, field, arguments))
        {
            HasFocus = !arguments.IsDisabled && form.TakeFocus(field),
        };
        RejectUnmarkedPassword(control);
        WriteCompanions(control);
        return markup.Write(control);
    }

    // Saving keeps a stored password whose field is left empty, but it knows one only by its member.
    private static void RejectUnmarkedPassword(FormControl control)
    {
        var member = control.Field.Member!;
        var isMarked = member.Control == "password" || member.Rule<DataTypeAttribute>()?.DataType == DataType.Password;
        var isStored = control.Field is { Form: { Description.Scope: not null, Prefix: null }, Value.Length: > 0 };
        if (control.Type != "password" || isMarked || !isStored)
            return;
        throw new InvalidOperationException(
            $"A password control never shows '{control.Field.Name}', so saving would empty it. "
                + "Mark that member [DataType(DataType.Password)], which keeps the stored value."
        );
    }

    // They are outside the control's markup, so that no template of an application can lose them.
    private void WriteCompanions(FormControl control)
    {
        var field = control.Field;
        if (control.Arguments.IsDisabled)
        {
            // A browser does not send a disabled control, and saving would then empty its member.
            if (control.Type != "file")
                WriteHiddenValues(field, control.Type == "password" ? [] : control.Content.Values);
            return;
        }

        html.Notes(field.Name, control.Content.Notes);
        var isSingleBox = control is { Type: "checkbox", IsGroup: false };
        var isItem = field.Parent?.Member?.Item is not null;
        if (!isSingleBox || (!isItem && field.Member is { WriteDefault: null, IsNullable: false }))
            return;

        // The hidden twin also suits an action that takes the box as a parameter. But it would fill an empty record.
        if (field.IsInOptional && !isItem)
            html.Notes(field.Name, FieldNotes.Present);
        else
            html.Hidden(field.Name, "false");
    }

    private async ValueTask WriteMembers(FormField owner, Dictionary<string, Choices> items)
    {
        foreach (var (key, entry) in owner.Member!.Kind == FormMemberKind.Map ? owner.Items() : [])
            await Write(entry, new ControlArguments { Label = key });
        foreach (var member in owner.Member.Members)
        {
            var field = owner.At(member.Name, showsDefaults: true);
            if (Shown(field.Form).IsWritten(field) || (field.Node is null or { IsBlank: true } && HoldsItself(field)))
                continue;
            await Write(field, new ControlArguments { Items = items.GetValueOrDefault(member.Name) });
        }
    }

    private static bool HoldsItself(FormField field)
    {
        for (var outer = field.Parent; outer is not null; outer = outer.Parent)
        {
            if (outer.Member is { Kind: FormMemberKind.Structure } member && member.Type == field.Member!.Type)
                return true;
        }

        return false;
    }

    private void WriteHiddenMembers(FormField owner)
    {
        foreach (var member in owner.Member?.Members.Where(member => member.Control == "hidden") ?? [])
        {
            var field = owner.At(member.Name, showsDefaults: true);
            if (!Shown(field.Form).IsWritten(field))
                WriteHidden(field, AsHidden);
        }
    }

    private void WriteHidden(FormField field, ControlArguments arguments)
    {
        var member = field.Member!;
        if (member.Kind == FormMemberKind.Structure)
        {
            foreach (var inner in field.Node is null ? [] : member.Members)
                WriteHidden(field.At(inner.Name), AsHidden);
        }
        else if (member.Item is not null && arguments.Value is null)
        {
            foreach (var (_, item) in field.Items())
                WriteHidden(item, AsHidden);
        }
        else
        {
            WriteHiddenValues(field, new ControlContent(page, field, arguments).Values, arguments);
        }
    }

    private void WriteHiddenValues(FormField field, IReadOnlyList<string> values, ControlArguments? arguments = null)
    {
        var isMany = field.Member!.TakesMany;
        if (isMany)
            html.Notes(field.Name, FieldNotes.Present);
        else if (values is [var only])
            html.Notes(field.Name, BrowserValues.Notes("hidden", only, only));
        foreach (var value in values.Count > 0 || isMany ? values : [""])
        {
            html.Raw("<input type=\"hidden\"").Attribute("name", field.Name).Attribute("value", value);
            html.Attribute("id", arguments?.Id).Attribute("class", arguments?.Class);
            html.Raw(arguments?.Attributes.ToString() ?? "").Raw(">");
        }
    }

    private FormGroup Group(FormField field, ControlArguments arguments) =>
        new(page, field, IdFor(field, arguments), arguments);

    // The summary is written first, and links to the id that the field's name gives.
    private string IdFor(FormField field, ControlArguments arguments)
    {
        var form = Shown(field.Form);
        var id = arguments.Id ?? form.IdOf(field);
        if (field.Errors.Count > 0 && form.TargetOf(field.SentName) is var target && target != id)
            html.Raw("<span").Attribute("id", target).Raw("></span>");
        return id;
    }
}

using Ludo.CompilerServices;

namespace Ludo.Forms;

/// <summary>The fields of a nested record, or a list of rows, as <c>app/views/ludo/group.html</c> gets them.</summary>
public sealed class FormGroup : FormPart
{
    internal FormGroup(Page page, FormField field, string id, ControlArguments arguments)
        : base(page, field, id, arguments) { }

    /// <summary>Whether it is a list, to which the visitor can add a row.</summary>
    public bool HasRows => Field.Member!.Kind == FormMemberKind.List;

    /// <summary>The <c>class:</c> of its tag, or null.</summary>
    public string? Class => Arguments.Class;

    /// <summary>The button that adds a row. It is empty unless the group has rows.</summary>
    /// <param name="cssClass">The button's classes.</param>
    public Markup AddButton(string? cssClass = null) =>
        HasRows ? FormRow.Button(Page, Field, RowEdit.Add, cssClass, Label) : default;
}

/// <summary>One row of <c>#{rows}</c>, as <c>app/views/ludo/row.html</c> gets it.</summary>
public sealed class FormRow : FormPart
{
    private readonly FormGroup list;
    private readonly int number;

    internal FormRow(FormGroup list, FormField field, string id, int number)
        : base(list.Page, field, id, ControlArguments.None)
    {
        this.list = list;
        this.number = number;
    }

    /// <summary>What a screen reader calls it, such as "Steps, row 2".</summary>
    public override string Label => Page.Messages["controls.rows.row", list.Label, number];

    /// <summary>A row has no hint of its own.</summary>
    public override string? Hint => null;

    /// <summary>The message of an error of the row as a whole, or null.</summary>
    public override string? Error => Field.Member!.Kind == FormMemberKind.Structure ? base.Error : null;

    /// <summary>The buttons that move it up and down, if its order is kept, and the one that removes it.</summary>
    /// <param name="cssClass">The classes of each button.</param>
    public Markup Buttons(string? cssClass = null)
    {
        var canMove = list.Arguments.CanReorder ?? !list.Field.Member!.IsUnordered;
        string[] edits = canMove ? [RowEdit.Up, RowEdit.Down, RowEdit.Remove] : [RowEdit.Remove];
        return Markup.Escaped(string.Join(' ', edits.Select(edit => Button(Page, Field, edit, cssClass, list.Label))));
    }

    /// <summary>A button that submits the form with no JavaScript, and that the script takes over.</summary>
    internal static Markup Button(Page page, FormField field, string edit, string? cssClass, string label)
    {
        var html = new Html(page);
        return html.Capture(() =>
        {
            html.Raw("<button formnovalidate data-ludo-edit").Attribute("class", cssClass);
            html.Attribute("name", FieldNotes.NameFor(field.Name)).Attribute("value", edit).Raw(">");
            html.Text(page.Messages["controls.rows." + edit, label]).Raw("</button>");
        });
    }
}

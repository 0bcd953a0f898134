using System.Globalization;
using Ludo.Forms;

namespace Ludo.CompilerServices;

// A row keeps the number that it was sent under, wherever it is moved. So neither the script nor the server renames it.
public sealed partial class PageControls
{
    // In the template of a new row, the script replaces this number. A list inside it has the next one.
    private const int Placeholder = 2_000_000_000;

    private readonly List<Type> openTemplates = [];

    /// <summary><c>#{rows}</c></summary>
    /// <param name="name">The list.</param>
    /// <param name="arguments">The tag's arguments.</param>
    /// <param name="body">Writes the fields of a row. Without one, a row has all its members.</param>
    public async ValueTask Rows(string name, ControlArguments arguments, Func<ValueTask>? body)
    {
        var list = Find(name, "rows");
        if (list.Member!.Kind != FormMemberKind.List)
            throw new InvalidOperationException($"#{{rows}} repeats for a list, and '{name}' is none. Use #{{input}}.");

        await Summary(isAskedFor: false);
        Shown(list.Form).MarkWritten(list);
        await WriteRows(list, arguments, body ?? (() => WriteRowOf(list, ControlArguments.None)));
    }

    private ValueTask WriteRowOf(FormField list, ControlArguments arguments)
    {
        var row = page.Forms.Current;
        return row.Member!.Kind == FormMemberKind.Structure
            ? WriteMembers(row, [])
            : Write(
                row,
                new ControlArguments { Type = arguments.Type ?? list.Member!.Control, Label = arguments.Label }
            );
    }

    private ValueTask WriteRows(FormField list, ControlArguments arguments, Func<ValueTask> body)
    {
        var form = Shown(list.Form);
        page.Forms.WriteScript();

        // Enter presses a form's first button, which must not be one that removes a row.
        if (!form.HasRows)
            html.Raw("<button hidden data-ludo-default></button>");
        form.HasRows = true;
        form.HasControls = true;
        if (list.Member is { WriteDefault: not null })
            html.Notes(list.Name, FieldNotes.Present);
        if (list.Form.Errors.Count > 0)
            html.Notes(list.Name, RowEdit.ShowedErrors);

        var group = Group(list, arguments);
        return markup.Write(group, async () =>
        {
            html.Raw("<div").Attribute("data-ludo-rows", FieldNotes.NameFor(list.Name));
            html.Attribute("data-ludo-label", page.Messages["controls.rows.row", group.Label, "{1}"]).Raw(">");
            foreach (var (index, (key, row)) in list.Items().Index())
                await WriteRow(group, row, key, index + 1, body);
            await WriteTemplate(group, body);
            html.Raw("</div>");
        });
    }

    // A type that holds a list of itself would need templates without end. With none, the server adds the row.
    private async ValueTask WriteTemplate(FormGroup group, Func<ValueTask> body)
    {
        var type = group.Field.Member!.Item!.Type;
        if (openTemplates.Contains(type))
            return;

        var key = (Placeholder + openTemplates.Count).ToString(CultureInfo.InvariantCulture);
        openTemplates.Add(type);
        html.Raw("<template>");
        await WriteRow(group, group.Field.Item(key, null), key, 0, body);
        html.Raw("</template>");
        openTemplates.RemoveAt(openTemplates.Count - 1);
    }

    private async ValueTask WriteRow(FormGroup group, FormField field, string key, int number, Func<ValueTask> body)
    {
        // A row of one value leaves the id to its control.
        var isRecord = field.Member!.Kind == FormMemberKind.Structure;
        var row = new FormRow(group, field, Shown(field.Form).IdOf(field) + (isRecord ? "" : "-row"), number);
        html.Raw("<div role=\"group\"").Attribute("id", row.Id).Attribute("aria-label", row.Label);
        html.Attribute("data-ludo-row", key).Raw(">").Notes(field.Name, FieldNotes.Row);
        await markup.Write(row, async () =>
        {
            using var scope = page.Forms.Enter(field);
            await body();
            WriteHiddenMembers(field);
        });
        html.Raw("</div>");
    }
}

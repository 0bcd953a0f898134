using Ludo.CompilerServices;
using Ludo.Forms;

namespace Ludo;

/// <summary>
/// Lays out each part of a form: by the application's template in <c>app/views/ludo</c>, or else in plain markup.
/// </summary>
internal readonly struct ControlMarkup(Page page)
{
    private readonly Html html = new(page);

    public ValueTask Write(FormControl control)
    {
        if (Find("input.html") is { } own)
            return own(page, null, [control]);

        var state = control.Error is null ? "" : " hasError";
        if (control.IsGroup)
        {
            html.Raw($"<fieldset class=\"field{state}\"><legend>").Text(control.Label).Raw("</legend>");
            Hint(control);
            foreach (var choice in control.Choices)
            {
                html.Raw("<div class=\"choice\">");
                choice.WriteElement(null);
                Label(choice.Id, choice.Label).Raw("</div>");
            }

            Error(control).Raw("</fieldset>");
        }
        else if (control.Type == "checkbox")
        {
            html.Raw($"<div class=\"field choice{state}\">");
            control.WriteElement(null);
            Label(control.Id, control.Label);
            Hint(control);
            Error(control).Raw("</div>");
        }
        else
        {
            html.Raw($"<div class=\"field{state}\">");
            Label(control.Id, control.Label);
            Hint(control);
            control.WriteElement(null);
            Error(control).Raw("</div>");
        }

        return default;
    }

    public async ValueTask Write(FormGroup group, Func<ValueTask> body)
    {
        if (Find("group.html") is { } own)
        {
            await own(page, body, [group]);
            return;
        }

        html.Raw("<fieldset").Attribute("id", group.Id);
        html.Attribute("class", FormPart.Join(group.HasRows ? "rows" : "fields", group.Class));
        html.Attribute("aria-describedby", group.DescribedBy).Raw("><legend>").Text(group.Label).Raw("</legend>");
        Hint(group);
        Error(group);
        await body();
        html.Raw(group.AddButton("rows-add").ToString()).Raw("</fieldset>");
    }

    public async ValueTask Write(FormRow row, Func<ValueTask> body)
    {
        if (Find("row.html") is { } own)
        {
            await own(page, body, [row]);
            return;
        }

        html.Raw("<div class=\"rows-item\">");
        Error(row);
        await body();
        html.Raw("<div class=\"rows-buttons\">").Raw(row.Buttons().ToString()).Raw("</div></div>");
    }

    public ValueTask Write(ErrorSummary summary)
    {
        if (Find("errorSummary.html") is { } own)
            return own(page, null, [summary]);

        html.Raw("<div class=\"error-summary\" role=\"alert\" tabindex=\"-1\"").Flag("autofocus", summary.HasFocus);
        html.Raw("><p>").Text(summary.Title).Raw("</p><ul>");
        foreach (var error in summary.Errors)
            Item(error);
        html.Raw("</ul></div>");
        return default;
    }

    public ValueTask Write(Pager pager)
    {
        if (Find("pager.html") is { } own)
            return own(page, null, [pager]);

        html.Raw("<nav class=\"pager\"").Attribute("aria-label", pager.Label).Raw("><ul>");
        Item(pager.Previous, "prev");
        foreach (var link in pager.Pages)
            Item(link);
        Item(pager.Next, "next");
        html.Raw("</ul></nav>");
        return default;
    }

    private TemplateRenderer? Find(string template) => page.Services?.Templates.FindOverride("ludo", template);

    private Html Label(string id, string text) =>
        html.Raw("<label").Attribute("for", id).Raw(">").Text(text).Raw("</label>");

    private Html Hint(FormPart part) => Paragraph("hint", part.HintId, part.Hint);

    private Html Error(FormPart part) => Paragraph("error", part.ErrorId, part.Error);

    private Html Paragraph(string cssClass, string id, string? text) =>
        text is null
            ? html
            : html.Raw("<p").Attribute("class", cssClass).Attribute("id", id).Raw(">").Text(text).Raw("</p>");

    private void Item(PageLink link, string? relation = null)
    {
        if (link.Url is null)
        {
            html.Raw("<li><span>").Text(link.Text).Raw("</span></li>");
            return;
        }

        html.Raw("<li><a").Attribute("href", link.Url).Attribute("rel", relation);
        html.Attribute("aria-current", link.IsCurrent ? "page" : null).Raw(">").Text(link.Text).Raw("</a></li>");
    }
}

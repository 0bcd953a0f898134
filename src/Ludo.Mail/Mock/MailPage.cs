using System.Globalization;
using System.Text.RegularExpressions;
using MimeKit;
using MimeKit.Text;
using static System.Net.WebUtility;

namespace Ludo.Mail;

/// <summary><c>/@mail</c>: the mailbox, with its newest or a chosen message.</summary>
internal sealed partial class MailPage(Mailbox mailbox)
{
    private const string Styles = """
        <style>
        iframe { width: 100%; height: 30rem; background: #fff }
        pre { white-space: pre-wrap; overflow-wrap: anywhere }
        </style>
        """;

    public Task Serve(HttpContext http, RequestDelegate next)
    {
        if (http.Request.Path.Value is not ("/@mail" or "/@mail/"))
            return next(http);

        var result = DevPage.Refuse(http) ?? Render(http.Request.Query);
        return result.ExecuteAsync(http);
    }

    private IResult Render(IQueryCollection query)
    {
        var all = mailbox.Messages.Reverse().ToList();
        var selected = query["id"] is [var id, ..]
            ? all.Find(message => message.MessageId == id)
            : all.FirstOrDefault();
        if (selected is null)
        {
            return query.ContainsKey("id")
                ? NotFound("The mailbox has no such message.", all)
                : DevPage.Html("Mail", "<h1>Mail</h1><p class=\"quiet\">Nothing has been sent yet.</p>");
        }

        if (!query.ContainsKey("file"))
            return DevPage.Html("Mail", Styles + Show(selected) + List(all, selected));
        var file = int.TryParse(query["file"], out var index)
            ? selected.Attachments.OfType<MimePart>().ElementAtOrDefault(index)
            : null;
        return file is null
            ? NotFound("The message has no such file.", all)
            : Results.File(Bytes(file), "application/octet-stream", file.FileName);
    }

    private static IResult NotFound(string what, List<MimeMessage> all) =>
        DevPage.Html("Mail", $"<h1>{what}</h1>{List(all, null)}", StatusCodes.Status404NotFound);

    private static string Link(MimeMessage message) => "?id=" + Uri.EscapeDataString(message.MessageId!);

    private static string Subject(MimeMessage message) =>
        string.IsNullOrWhiteSpace(message.Subject) ? "(no subject)" : HtmlEncode(message.Subject);

    private static string List(List<MimeMessage> all, MimeMessage? selected)
    {
        var rows = all.Select(message =>
            $"<tr{(message == selected ? " class=\"marked\"" : "")}>"
            + $"<td>{message.Date.ToString("HH:mm:ss", CultureInfo.InvariantCulture)}</td>"
            + $"<td>{HtmlEncode(message.To.ToString())}</td>"
            + $"<td><a href=\"{Link(message)}\">{Subject(message)}</a></td></tr>"
        );
        return all.Count == 0
            ? ""
            : $"<h2>The mailbox</h2><div class=\"scroll\"><table>{string.Concat(rows)}</table></div>";
    }

    private static string Show(MimeMessage message)
    {
        (string Name, InternetAddressList Addresses)[] headers =
        [
            ("From", message.From),
            ("To", message.To),
            ("Cc", message.Cc),
            ("Bcc", message.Bcc),
            ("Reply-To", message.ReplyTo),
        ];
        var fields = headers
            .Where(header => header.Addresses.Count > 0)
            .Select(header => $"<tr><th>{header.Name}</th><td>{HtmlEncode(header.Addresses.ToString())}</td></tr>");
        var files = message
            .Attachments.OfType<MimePart>()
            .Select(
                (part, index) =>
                    "<tr><th>File</th>"
                    + $"<td><a href=\"{Link(message)}&amp;file={index}\">{HtmlEncode(part.FileName)}</a></td></tr>"
            );

        // As in a mail reader, the message runs no script and cannot reach this page, and its links open in an ordinary
        // tab.
        var html = message.HtmlBody is null
            ? ""
            : "<iframe sandbox=\"allow-popups allow-popups-to-escape-sandbox\" "
                + "title=\"The HTML form\" class=\"scroll\" "
                + $"srcdoc=\"{HtmlEncode(WithImages(message, WithLinksInTabs(message.HtmlBody)))}\"></iframe>";
        var text = message.TextBody is null ? "" : $"<pre>{WithLinks(message.TextBody)}</pre>";
        return $"<h1>{Subject(message)}</h1>"
            + $"<div class=\"scroll\"><table>{string.Concat(fields.Concat(files))}</table></div>{html}{text}";
    }

    private static string WithLinksInTabs(string html) => new HtmlToHtml { HtmlTagCallback = OpenInTab }.Convert(html);

    private static void OpenInTab(HtmlTagContext tag, HtmlWriter output)
    {
        var isLink = tag is { TagId: HtmlTagId.A or HtmlTagId.Area, IsEndTag: false };
        tag.WriteTag(output, writeAttributes: !isLink);
        if (!isLink)
            return;

        foreach (var attribute in tag.Attributes)
        {
            if (attribute.Id is not (HtmlAttributeId.Target or HtmlAttributeId.Rel))
                output.WriteAttribute(attribute);
        }

        output.WriteAttribute(HtmlAttributeId.Target, "_blank");
        output.WriteAttribute(HtmlAttributeId.Rel, "noopener");
    }

    // Splitting at a capture leaves the addresses at the odd indexes.
    private static string WithLinks(string text) =>
        string.Concat(
            WebAddress()
                .Split(text)
                .Select(HtmlEncode)
                .Select(
                    (part, index) =>
                        index % 2 == 0 ? part : $"<a href=\"{part}\" target=\"_blank\" rel=\"noopener\">{part}</a>"
                )
        );

    private static string WithImages(MimeMessage message, string html)
    {
        foreach (var part in message.BodyParts.OfType<MimePart>().Where(part => part.ContentId is not null))
        {
            var data = $"data:{part.ContentType.MimeType};base64,{Convert.ToBase64String(Bytes(part))}";
            html = html.Replace("cid:" + part.ContentId, data, StringComparison.Ordinal);
        }

        return html;
    }

    private static byte[] Bytes(MimePart part)
    {
        using var bytes = new MemoryStream();
        lock (part)
            part.Content?.DecodeTo(bytes);
        return bytes.ToArray();
    }

    [GeneratedRegex("""(https?://[^\s<>"]*[^\s<>".,;:!?)])""")]
    private static partial Regex WebAddress();
}

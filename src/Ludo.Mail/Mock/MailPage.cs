using System.Globalization;
using MimeKit;
using static System.Net.WebUtility;

namespace Ludo.Mail;

/// <summary><c>/@mail</c>: the mailbox, with its newest or a chosen message.</summary>
internal sealed class MailPage(Mailbox mailbox)
{
    public Task Serve(HttpContext http, RequestDelegate next)
    {
        if (http.Request.Path != "/@mail") return next(http);
        if (DevPage.Refuse(http) is { } refusal) return refusal.ExecuteAsync(http);

        var all = mailbox.Messages.Reverse().ToList();
        var chosen = all.Find(message => message.MessageId == http.Request.Query["id"]) ?? all.FirstOrDefault();
        var file = int.TryParse(http.Request.Query["file"], out var index) ? chosen?.Attachments.OfType<MimePart>().ElementAtOrDefault(index) : null;
        var result = file is not null ? Results.File(Bytes(file), "application/octet-stream", file.FileName)
            : chosen is null ? DevPage.Html("Mail", "<h1>Mail</h1><p class=\"quiet\">Nothing has been sent since the application started.</p>")
            : DevPage.Html("Mail", Show(chosen) + List(all, chosen));
        return result.ExecuteAsync(http);
    }

    private static string Link(MimeMessage message) => "?id=" + Uri.EscapeDataString(message.MessageId!);

    private static string List(List<MimeMessage> all, MimeMessage chosen) =>
        $"<h2>The mailbox</h2><div class=\"scroll\"><table>" + string.Concat(all.Select(message =>
        $"<tr{(message == chosen ? " class=\"marked\"" : "")}><td>{message.Date.ToString("HH:mm:ss", CultureInfo.InvariantCulture)}</td>" +
        $"<td>{HtmlEncode(message.To.ToString())}</td><td><a href=\"{Link(message)}\">{HtmlEncode(message.Subject)}</a></td></tr>")) + "</table></div>";

    private static string Show(MimeMessage message)
    {
        var fields = new[] { ("From", message.From), ("To", message.To), ("Cc", message.Cc), ("Bcc", message.Bcc), ("Reply-To", message.ReplyTo) }
            .Where(field => field.Item2.Count > 0).Select(field => $"<tr><th>{field.Item1}</th><td>{HtmlEncode(field.Item2.ToString())}</td></tr>");
        var files = message.Attachments.OfType<MimePart>().Select((part, index) =>
            $"<tr><th>File</th><td><a href=\"{Link(message)}&amp;file={index}\">{HtmlEncode(part.FileName)}</a></td></tr>");

        // As in a mail reader, the message runs no script and cannot reach this page.
        var html = message.HtmlBody is null ? "" : "<iframe sandbox title=\"The HTML form\" class=\"scroll\" " +
            $"style=\"width:100%;height:30rem;background:#fff\" srcdoc=\"{HtmlEncode(WithImages(message))}\"></iframe>";
        var text = message.TextBody is null ? "" : $"<pre>{HtmlEncode(message.TextBody)}</pre>";
        return $"<h1>{HtmlEncode(message.Subject)}</h1><div class=\"scroll\"><table>{string.Concat(fields.Concat(files))}</table></div>{html}{text}";
    }

    private static string WithImages(MimeMessage message) => message.BodyParts.OfType<MimePart>().Where(part => part.ContentId is not null).Aggregate(
        message.HtmlBody!,
        (html, part) =>
            html.Replace("cid:" + part.ContentId, $"data:{part.ContentType.MimeType};base64,{Convert.ToBase64String(Bytes(part))}", StringComparison.Ordinal));

    private static byte[] Bytes(MimePart part)
    {
        using var bytes = new MemoryStream();
        lock (part) part.Content?.DecodeTo(bytes);
        return bytes.ToArray();
    }
}

using System.Text.RegularExpressions;
using Microsoft.Extensions.Configuration;
using MimeKit;
using MimeKit.Utils;

namespace Ludo.Mail;

/// <summary>Turns an <see cref="Email"/> into MIME. Whatever text it holds stays text.</summary>
internal sealed partial class MessageWriter(
    IServiceProvider services,
    LudoEnvironment environment,
    IConfiguration config,
    TimeProvider time
)
{
    private static readonly HashSet<string> ReservedHeaders = new(
        ["From", "To", "Cc", "Bcc", "Reply-To", "Subject", "MIME-Version"],
        StringComparer.OrdinalIgnoreCase
    );

    public MimeMessage Write(Email email)
    {
        var sender = email.From ?? config["mail.smtp.from"];
        if (sender is null)
            throw new ArgumentException("The message has no sender. Give it From, or set mail.smtp.from.");

        var from = Address(sender);
        if (email.To.Count + email.Cc.Count + email.Bcc.Count == 0)
            throw new ArgumentException("The message has no recipient. Give it To, Cc or Bcc.");

        // The id's domain would otherwise be this machine's name.
        var message = new MimeMessage
        {
            Subject = OneLine(email.Subject),
            Date = time.GetUtcNow(),
            MessageId = MimeUtils.GenerateMessageId(from.Domain),
        };
        message.From.Add(from);
        message.To.AddRange(email.To.Select(Address));
        message.Cc.AddRange(email.Cc.Select(Address));
        message.Bcc.AddRange(email.Bcc.Select(Address));
        if (email.ReplyTo is not null)
            message.ReplyTo.Add(Address(email.ReplyTo));
        foreach (var (name, value) in email.Headers)
        {
            if (
                ReservedHeaders.Contains(name)
                || name.StartsWith("Content-", StringComparison.OrdinalIgnoreCase)
                || name.StartsWith("Resent-", StringComparison.OrdinalIgnoreCase)
            )
                throw new ArgumentException($"Ludo writes the header {name} itself. Set the message's own property.");
            message.Headers[name] = OneLine(value);
        }

        message.Body = Body(email, from.Domain);
        message.Prepare(EncodingConstraint.SevenBit);
        return message;
    }

    private static bool IsBreak(char c) => char.IsControl(c) || c is '\u2028' or '\u2029';

    private static string OneLine(string text) =>
        string.Concat(text.ReplaceLineEndings(" ").Select(c => IsBreak(c) ? ' ' : c));

    // All before the last bracket is the name, so that a comma in it does not start another address.
    private static MailboxAddress Address(string text)
    {
        var open = text.TrimEnd().EndsWith('>') ? text.LastIndexOf('<') : -1;
        var (name, address) = open < 0 ? ("", text.Trim()) : (text[..open].Trim(), text.TrimEnd()[(open + 1)..^1]);
        var isValid = !text.Any(IsBreak) && address.Count('@') == 1 && !address.Any(" ,;:<>()".Contains);
        return isValid && MailboxAddress.TryParse(address, out var parsed) && parsed.Domain.Length > 0
            ? new MailboxAddress(Unquote(name), parsed.Address)
            : throw new ArgumentException(
                $"'{OneLine(text)}' is not one mail address. Write ada@example.org, or Ada <ada@example.org>."
            );
    }

    // MimeKit adds the quotes and the backslashes again where they are needed.
    private static string Unquote(string name) =>
        QuotedString().IsMatch(name) ? QuotedPair().Replace(name[1..^1], "$1") : name;

    [GeneratedRegex(@"^""([^""\\]|\\.)*""$")]
    private static partial Regex QuotedString();

    [GeneratedRegex(@"\\(.)")]
    private static partial Regex QuotedPair();

    private MimeEntity Body(Email email, string domain)
    {
        var view = email.Lang is null ? email.Body : email.Body.WithLang(email.Lang);
        if (email.TimeZone is not null)
            view = view.WithTimeZone(email.TimeZone);
        var body = new BodyBuilder();
        Dictionary<string, string> embedded = [];
        string Embed(string file)
        {
            if (embedded.TryGetValue(file, out var known))
                return known;
            var image = body.LinkedResources.Add(
                Path.GetFileName(file),
                File.ReadAllBytes(Path.Combine(environment.RootPath, file))
            );
            image.ContentId = MimeUtils.GenerateMessageId(domain);
            var url = "cid:" + image.ContentId;
            embedded[file] = url;
            return url;
        }

        if (view.Formats.Contains("txt"))
            body.TextBody = view.WithFormat("txt").Render(services);
        if (view.Formats.Contains("html"))
            body.HtmlBody = view.WithFormat("html").Render(services, Embed);
        if (body is { TextBody: null, HtmlBody: null })
            throw new ArgumentException($"A message needs app/views/{view.Name}.html or .txt. Add one.");
        foreach (var attachment in email.Attachments)
            body.Attachments.Add(Part(attachment));
        return body.ToMessageBody();
    }

    private static MimePart Part(Attachment attachment)
    {
        var name = OneLine(attachment.Name).Replace('/', '_').Replace('\\', '_');
        var given = OneLine(attachment.ContentType ?? MimeTypes.GetMimeType(name));
        if (!ContentType.TryParse(given, out var type))
            throw new ArgumentException($"'{given}', the type of {name}, is not one such as application/pdf.");

        // In base64, so that no line end in a text file is changed on the way. RFC 2045 forbids that for the types that
        // hold other parts.
        if (type.IsMimeType("message", "*") || type.IsMimeType("multipart", "*"))
            type = new ContentType("application", "octet-stream");

        var part = new MimePart(type)
        {
            Content = new MimeContent(new MemoryStream(attachment.Content.ToArray())),
            ContentTransferEncoding = ContentEncoding.Base64,
            ContentDisposition = new ContentDisposition(ContentDisposition.Attachment),
            FileName = name,
        };

        // The disposition has the name in the standard's form, and the type has it in the one that older readers know.
        if (part.ContentType.Parameters.TryGetValue("name", out Parameter? old))
            old.EncodingMethod = ParameterEncodingMethod.Rfc2047;
        return part;
    }
}

namespace Ludo.Mail;

/// <summary>
/// A message to send. An address is <c>ada@example.org</c> or <c>Ada &lt;ada@example.org&gt;</c>, with a name in any
/// script.
/// </summary>
public sealed record Email
{
    /// <summary>The sender. Without one it is <c>mail.smtp.from</c>.</summary>
    public string? From { get; init; }

    /// <summary>The recipients, one address each.</summary>
    public IReadOnlyList<string> To { get; init; } = [];

    /// <summary>Those who get a copy.</summary>
    public IReadOnlyList<string> Cc { get; init; } = [];

    /// <summary>Those who get a copy that the others do not see.</summary>
    public IReadOnlyList<string> Bcc { get; init; } = [];

    /// <summary>Where replies go, if not to the sender.</summary>
    public string? ReplyTo { get; init; }

    /// <summary>The subject. A line break in it becomes a space.</summary>
    public required string Subject { get; init; }

    /// <summary>
    /// A view with an <c>.html</c> file, a <c>.txt</c> file or both. Both make one message with two alternative parts.
    /// </summary>
    public required View Body { get; init; }

    /// <summary>
    /// The language of the view's messages, dates and numbers. Without one it is the application's first.
    /// </summary>
    public string? Lang { get; init; }

    /// <summary>The zone of the view's times. Without one it is <c>application.timeZone</c>, or else UTC.</summary>
    public TimeZoneInfo? TimeZone { get; init; }

    /// <summary>Further headers, such as <c>List-Unsubscribe</c>.</summary>
    public IReadOnlyDictionary<string, string> Headers { get; init; } = new Dictionary<string, string>();

    /// <summary>The files that go with it.</summary>
    public IReadOnlyList<Attachment> Attachments { get; init; } = [];
}

/// <summary>A file that goes with a message.</summary>
/// <param name="Name">Its name, in any script.</param>
/// <param name="Content">Its bytes.</param>
/// <param name="ContentType">Its type; by default that of the name's extension.</param>
public sealed record Attachment(string Name, ReadOnlyMemory<byte> Content, string? ContentType = null);

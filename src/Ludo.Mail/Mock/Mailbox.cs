using MimeKit;

namespace Ludo.Mail;

/// <summary>
/// The messages that were "sent" in dev or in a test, when there is no SMTP server. It keeps the last 200, and
/// <c>/@mail</c> shows them.
/// </summary>
public sealed class Mailbox
{
    private const int MaxMessages = 200;

    private readonly Lock gate = new();
    private readonly MailFolder? folder;

    internal Mailbox(MailFolder? folder) => this.folder = folder;

    /// <summary>The messages as they would have gone out, oldest first.</summary>
    public IReadOnlyList<MimeMessage> Messages
    {
        get
        {
            lock (gate)
                return [.. Queue];
        }
    }

    // Read when it is first needed, so that a reload does not wait for it.
    private Queue<MimeMessage> Queue => field ??= new Queue<MimeMessage>(folder?.Read() ?? []);

    /// <summary>The newest message with an address among its recipients of any kind, or null.</summary>
    public MimeMessage? LastReceivedBy(string address) =>
        Messages.LastOrDefault(message =>
            message
                .GetRecipients()
                .Any(recipient => recipient.Address.Equals(address, StringComparison.OrdinalIgnoreCase))
        );

    /// <summary>Deletes every message.</summary>
    public void Clear()
    {
        lock (gate)
        {
            folder?.Clear();
            Queue.Clear();
        }
    }

    internal void Add(MimeMessage message)
    {
        lock (gate)
        {
            if (Queue.Count >= MaxMessages)
                Queue.Dequeue();
            Queue.Enqueue(message);
            folder?.Add(message, MaxMessages);
        }
    }
}

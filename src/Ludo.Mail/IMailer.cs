namespace Ludo.Mail;

/// <summary>
/// Sends mail: to the SMTP server that the conf names, or in dev and tests to the <see cref="Mailbox"/>.
/// </summary>
public interface IMailer
{
    /// <summary>
    /// Renders a message and hands it to the server. If the server refuses any recipient, nobody gets it.
    /// </summary>
    /// <exception cref="ArgumentException">
    /// An address or a header is not valid, or there is no sender or recipient.
    /// </exception>
    /// <exception cref="MailException">The server cannot be reached, or refuses.</exception>
    Task Send(Email email, CancellationToken cancellationToken = default);
}

/// <summary>A message that the server did not accept.</summary>
/// <param name="message">What happened, and what to check.</param>
/// <param name="recipient">The address that was refused, if that is the cause.</param>
/// <param name="innerException">The failure behind it.</param>
public sealed class MailException(string message, string? recipient = null, Exception? innerException = null)
    : Exception(message, innerException)
{
    /// <summary>The address that was refused, if that is the cause.</summary>
    public string? Recipient => recipient;
}

using Microsoft.Extensions.Logging;

namespace Ludo.Mail;

/// <summary>Writes each message as if to send it, so that its errors show, and puts it in the mailbox.</summary>
internal sealed partial class MockMailer(MessageWriter writer, Mailbox mailbox, ILoggerFactory loggers) : IMailer
{
    private readonly ILogger logger = loggers.CreateLogger("Ludo.Mail");

    public Task Send(Email email, CancellationToken cancellationToken = default) =>
        Task.Run(
            () =>
            {
                var message = writer.Write(email);
                mailbox.Add(message);
                LogNotSent(message.Subject);
            },
            cancellationToken
        );

    [LoggerMessage(
        LogLevel.Information,
        "The mail '{Subject}' was not sent, as there is no mail.smtp.host. It is at /@mail"
    )]
    private partial void LogNotSent(string? subject);
}

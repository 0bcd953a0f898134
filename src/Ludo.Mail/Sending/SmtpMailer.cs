using System.Diagnostics;
using System.Diagnostics.Metrics;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Text;
using MailKit;
using MailKit.Net.Smtp;
using MailKit.Security;
using Microsoft.Extensions.Configuration;
using MimeKit;

namespace Ludo.Mail;

/// <summary>Sends each message over a connection of its own. The server's certificate is always checked.</summary>
internal sealed class SmtpMailer : IMailer, IDisposable
{
    private readonly MessageWriter writer;
    private readonly Operations operations;
    private readonly string host;
    private readonly int port;
    private readonly SecureSocketOptions channel;
    private readonly (string? User, string? Pass) login;
    private readonly TimeSpan timeout;
    private readonly X509Certificate2Collection authorities = [];

    public SmtpMailer(MessageWriter writer, IConfiguration config, LudoEnvironment environment, IMeterFactory meters)
    {
        operations = new(meters, "Ludo.Mail", "ludo.mail.duration", "The time that sending a message takes.");
        this.writer = writer;
        host = MailSettings.Host.Read(config)!;
        login = (config["mail.smtp.user"], config["mail.smtp.pass"]);
        channel = MailSettings.Channel.Read(config).ToLowerInvariant() switch
        {
            "ssl" => SecureSocketOptions.SslOnConnect,
            "starttls" => SecureSocketOptions.StartTls,
            _ => SecureSocketOptions.None,
        };
        port = MailSettings.Port.Read(
            config,
            channel == SecureSocketOptions.SslOnConnect ? 465 : MailSettings.Port.Default
        );
        timeout = MailSettings.Timeout.Read(config);
        if (config["mail.smtp.ca"] is not { Length: > 0 } file)
            return;
        try
        {
            authorities.ImportFromPemFile(Path.Combine(environment.RootPath, file));
            if (authorities.Count == 0)
                throw new CryptographicException("It holds no certificate in PEM form.");
        }
        catch (Exception exception)
            when (exception is IOException or UnauthorizedAccessException or CryptographicException)
        {
            throw config.Invalid(
                "mail.smtp.ca",
                $"{exception.Message} Name a PEM file with the certificate of the server's authority."
            );
        }
    }

    public async Task Send(Email email, CancellationToken cancellationToken = default)
    {
        var run = operations.Begin("send mail", ActivityKind.Client, new("server.address", host));
        try
        {
            await Deliver(email, cancellationToken);
        }
        catch (Exception failure)
        {
            run.End(failure);
            throw;
        }

        run.End(null);
    }

    public void Dispose() => operations.Dispose();

    private async Task Deliver(Email email, CancellationToken cancellationToken)
    {
        using var message = writer.Write(email);
        using var client = new SmtpClient { Timeout = (int)Math.Min(timeout.TotalMilliseconds, int.MaxValue) };
        if (authorities.Count > 0)
        {
            client.ServerCertificateValidationCallback = IsSignedByConfiguredAuthority;
            client.CheckCertificateRevocation = false;
        }
        try
        {
            await client.ConnectAsync(host, port, channel, cancellationToken);
            if (!string.IsNullOrEmpty(login.User))
                await client.AuthenticateAsync(login.User, login.Pass ?? "", cancellationToken);
            await client.SendAsync(FormatFor(message, client), message, cancellationToken);
        }
        catch (SmtpCommandException refusal)
            when (refusal is { ErrorCode: SmtpErrorCode.RecipientNotAccepted, Mailbox.Address: var address })
        {
            throw new MailException(
                $"{host} refused the recipient {address}, so the message went to nobody: "
                    + $"{(int)refusal.StatusCode} {refusal.Message}",
                address,
                refusal
            );
        }
        catch (Exception exception) when (SuggestedFix(exception) is { } fix)
        {
            throw new MailException(
                $"The message was not sent through {host}:{port}: "
                    + $"{exception.Message.Split('\n')[0].Trim().TrimEnd('.')}. {fix}",
                null,
                exception
            );
        }

        // The server has the message, so a failed QUIT is ignored.
        await client
            .DisconnectAsync(quit: true, CancellationToken.None)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    // A name or a domain can be written in ASCII. The part before the @ cannot, and needs RFC 6531.
    private FormatOptions FormatFor(MimeMessage message, SmtpClient client)
    {
        // MailKit hides these only when it is given no options.
        var format = FormatOptions.Default.Clone();
        format.HiddenHeaders.UnionWith([HeaderId.Bcc, HeaderId.ResentBcc, HeaderId.ContentLength]);

        var recipients = message.To.Mailboxes.Concat(message.Cc.Mailboxes).Concat(message.Bcc.Mailboxes).ToList();
        var addresses = recipients.Concat(message.From.Mailboxes).Concat(message.ReplyTo.Mailboxes);
        var international = addresses.FirstOrDefault(mailbox => !Ascii.IsValid(mailbox.LocalPart));
        if (international is null)
            return format;
        if (!client.Capabilities.HasFlag(SmtpCapabilities.UTF8))
        {
            throw new MailException(
                $"{host} does not support SMTPUTF8, which the address {international.Address} needs, "
                    + "so the message went to nobody. "
                    + "Use an address that is ASCII before its @, or a server that supports SMTPUTF8.",
                recipients.Contains(international) ? international.Address : null
            );
        }

        format.International = true;
        return format;
    }

    private static string? SuggestedFix(Exception exception) =>
        exception switch
        {
            AuthenticationException or ServiceNotAuthenticatedException => "Check mail.smtp.user and mail.smtp.pass.",
            SslHandshakeException =>
                "Check mail.smtp.channel and the server's certificate; for a private authority, set mail.smtp.ca.",
            SocketException or IOException or TimeoutException or ProtocolException or NotSupportedException =>
                "Check mail.smtp.host, port and channel.",
            CommandException => "The server refused it.",
            _ => null,
        };

    private bool IsSignedByConfiguredAuthority(
        object sender,
        X509Certificate? certificate,
        X509Chain? sent,
        SslPolicyErrors errors
    )
    {
        if (certificate is not X509Certificate2 leaf || (errors & ~SslPolicyErrors.RemoteCertificateChainErrors) != 0)
            return false;
        using var chain = new X509Chain
        {
            ChainPolicy =
            {
                TrustMode = X509ChainTrustMode.CustomRootTrust,
                RevocationMode = X509RevocationMode.NoCheck,
            },
        };
        chain.ChainPolicy.CustomTrustStore.AddRange(authorities);
        chain.ChainPolicy.ExtraStore.AddRange(sent?.ChainPolicy.ExtraStore ?? []);
        chain.ChainPolicy.ApplicationPolicy.Add(new Oid("1.3.6.1.5.5.7.3.1", "server authentication"));
        return chain.Build(leaf);
    }
}

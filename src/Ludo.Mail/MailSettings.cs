using Ludo.Configuration;

namespace Ludo.Mail;

/// <summary>The conf keys of mail.</summary>
internal static class MailSettings
{
    public static readonly Setting<string?> Mode = Setting.Text(
        "mail.smtp",
        "`mock` keeps mail in the process even with a host. Prod ignores it"
    );

    public static readonly Setting<string?> Host = Setting
        .Text("mail.smtp.host", "the server")
        .Must(
            static value => value is null || Uri.CheckHostName(value) != UriHostNameType.Unknown,
            "Write a name or an address alone. The port goes in mail.smtp.port."
        );

    public static readonly Setting<string> Channel = Setting
        .Text("mail.smtp.channel", "clear", "`clear`, `ssl` or `starttls`. The certificate is always checked")
        .Must(
            static value => value.ToLowerInvariant() is "clear" or "ssl" or "starttls",
            "Write clear, ssl or starttls."
        );

    public static readonly Setting<int> Port = Setting
        .Number("mail.smtp.port", 25, "the server's port")
        .Must(static value => value is > 0 and < 65536, "Use 1 to 65535.")
        .WithDefaultText("25, or 465 for ssl");

    public static readonly Setting<TimeSpan> Timeout = Setting.Duration(
        "mail.smtp.timeout",
        "1mn",
        "how long to wait for the server"
    );

    public static IEnumerable<Setting> All =>
        [
            Mode,
            Host,
            Channel,
            Port,
            Setting.Text("mail.smtp.user", "the login. Over `clear` it is not encrypted"),
            Setting.Text("mail.smtp.pass", "its password"),
            Setting.Text("mail.smtp.from", "the sender of a message that names none"),
            Setting.Text("mail.smtp.ca", "a PEM file with a private authority to trust"),
            Timeout,
        ];
}

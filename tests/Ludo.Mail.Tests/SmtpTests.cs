using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Text.Json;

namespace Ludo.Mail.Tests;

public sealed class SmtpTests : IDisposable
{
    private const string Python = "/usr/bin/python3";

    private readonly ScratchFolder files = new();
    private readonly Dictionary<string, string> serverVariables = [];
    private ChildProcess? server;

    [Theory]
    [InlineData("starttls")]
    [InlineData("ssl")]
    public async Task A_real_server_gets_every_part_over_tls_with_a_login_and_reads_it_back(string channel)
    {
        await using var app = await Start(channel);

        await app.Mail(
            MailApp.Receipt with
            {
                From = "Café Nord, Orders <orders@shop.test>",
                Cc = ["Zoë <zoe@example.org>"],
                Bcc = ["quiet@example.org"],
                ReplyTo = "help@shop.test",
                Lang = "fr",
                Headers = new Dictionary<string, string> { ["X-Order"] = "12\r\nBcc: thief@example.org" },
                Attachments = [new("領収書 12.pdf", "%PDF"u8.ToArray())],
            }
        );

        var got = JsonElement.Parse((await server!.Line("message "))["message ".Length..]);
        string Text(string name) => got.GetProperty(name).GetString()!;
        IEnumerable<string> List(string name) =>
            got.GetProperty(name).EnumerateArray().Select(item => item.GetString()!);
        Assert.Equal(["Café Nord, Orders|orders@shop.test"], List("from"));
        Assert.Equal(["ada@example.org", "zoe@example.org", "quiet@example.org"], List("recipients"));
        Assert.Equal(
            [
                "multipart/mixed",
                "multipart/alternative",
                "text/plain",
                "multipart/related",
                "text/html",
                "image/png logo.png",
                "application/pdf 領収書 12.pdf",
            ],
            List("parts")
        );
        Assert.Equal(("Reçu nº 12", "Sizes:\r\n.5 litre\r\n.\r\nMerci\r\n"), (Text("subject"), Text("text")));
        Assert.Contains(List("ids"), id =>
            Text("html").StartsWith($"<img src=\"cid:{id}\" alt=\"Shop\">", StringComparison.Ordinal)
        );
        Assert.Contains(
            "<a href=\"https://shop.test/orders/12\">&lt;Zoë&gt;</a>",
            Text("html"),
            StringComparison.Ordinal
        );
        Assert.Matches(@"(?s)\sname=""=\?utf-8\?.*filename\*", Text("raw"));
        Assert.DoesNotMatch(@"\nBcc:|quiet@|[^\r]\n", Text("raw"));
    }

    [Fact]
    public async Task A_name_with_quotes_arrives_as_it_was_meant()
    {
        await using var app = await Start("ssl");
        string[] written = [@"""Doe, \""JJ\""""", @"""a\\b""", @"""Al"" and ""Bo""", @"Jo ""JJ"" Doe"];

        await app.Mail(MailApp.Receipt with { To = [.. written.Select((name, i) => $"{name} <jane{i}@example.org>")] });

        Assert.Equal(["Doe, \"JJ\"", @"a\b", "\"Al\" and \"Bo\"", "Jo \"JJ\" Doe"], await Received("names"));
    }

    [Fact]
    public async Task Without_smtputf8_an_address_that_needs_it_is_refused_and_a_domain_is_sent_in_ascii()
    {
        await using var app = await Start("ssl");

        var recipient = await Assert.ThrowsAsync<MailException>(() =>
            app.Mail(MailApp.Receipt with { To = ["zoë@example.org"] })
        );
        var replyTo = await Assert.ThrowsAsync<MailException>(() =>
            app.Mail(MailApp.Receipt with { ReplyTo = "zoë@example.org" })
        );
        await app.Mail(MailApp.Receipt with { From = "shop@bücher.test", To = ["zoe@bücher.test"] });

        Assert.Contains("does not support SMTPUTF8", recipient.Message, StringComparison.Ordinal);
        Assert.Equal("zoë@example.org", recipient.Recipient);
        Assert.Null(replyTo.Recipient);
        Assert.Equal(["zoe@xn--bcher-kva.test"], await Received("recipients"));
    }

    [Fact]
    public async Task With_smtputf8_an_address_in_any_script_is_delivered()
    {
        serverVariables["SMTPUTF8"] = "1";
        await using var app = await Start("ssl");

        await app.Mail(MailApp.Receipt with { To = ["zoë@example.org"], Bcc = ["quiet@example.org"] });

        Assert.Equal(["zoë@example.org", "quiet@example.org"], await Received("recipients"));
        Assert.DoesNotContain("Bcc", server!.Output, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_refused_recipient_is_named_and_nobody_gets_the_message()
    {
        await using var app = await Start("starttls");

        var error = await Assert.ThrowsAsync<MailException>(() =>
            app.Mail(MailApp.Receipt with { Cc = ["nobody@example.org"] })
        );
        await app.Mail(MailApp.Receipt with { Subject = "next" });

        Assert.Equal("nobody@example.org", error.Recipient);
        Assert.Contains("550 No such mailbox", error.Message, StringComparison.Ordinal);
        Assert.Contains("\"subject\": \"next\"", await server!.Line("message "), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("starttls", "--mail.smtp.ca=", "the server's certificate")]
    [InlineData("ssl", "--mail.smtp.ca=", "the server's certificate")]
    [InlineData("starttls", "--mail.smtp.host=localhost", "the server's certificate")]
    [InlineData("starttls", "--mail.smtp.pass=wrong", "Check mail.smtp.user and mail.smtp.pass.")]
    [InlineData("starttls", "--mail.smtp.channel=clear", "Check mail.smtp.host, port and channel.")]
    public async Task An_untrusted_certificate_a_wrong_name_or_a_wrong_login_is_an_error_that_says_what_to_check(
        string channel,
        string setting,
        string advice
    )
    {
        await using var app = await Start(channel, setting);

        Assert.Contains(
            advice,
            (await Assert.ThrowsAsync<MailException>(() => app.Mail(MailApp.Receipt))).Message,
            StringComparison.Ordinal
        );
    }

    public void Dispose()
    {
        server?.Dispose();
        files.Dispose();
    }

    private async Task<IEnumerable<string>> Received(string list)
    {
        var message = JsonElement.Parse((await server!.Line("message "))["message ".Length..]);
        return message.GetProperty(list).EnumerateArray().Select(item => item.GetString()!);
    }

    private async Task<RunningApp> Start(string channel, params string[] settings)
    {
        Assert.SkipUnless(
            Directory.Exists("/usr/lib/python3/dist-packages/aiosmtpd"),
            "Debian's python3-aiosmtpd is not installed."
        );
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest("CN=Test mail server", key, HashAlgorithmName.SHA256);
        var names = new SubjectAlternativeNameBuilder();
        names.AddIpAddress(IPAddress.Loopback);
        request.CertificateExtensions.Add(names.Build());
        using var certificate = request.CreateSelfSigned(
            DateTimeOffset.UtcNow.AddDays(-1),
            DateTimeOffset.UtcNow.AddDays(1)
        );
        (files["certificate.pem"], files["key.pem"]) = (
            certificate.ExportCertificatePem(),
            key.ExportPkcs8PrivateKeyPem()
        );

        var script = Path.Combine(AppContext.BaseDirectory, "smtp_server.py");
        server = new ChildProcess(files.Root, [Python, script, channel, "certificate.pem", "key.pem"], serverVariables);
        var port = (await server.Line("port ")).Split(' ')[1];
        string[] smtp =
        [
            "host=127.0.0.1",
            $"port={port}",
            $"channel={channel}",
            "user=shop",
            "pass=s3cret",
            $"ca={files.PathOf("certificate.pem")}",
        ];
        return await MailApp.Start(LudoMode.Prod, [.. smtp.Select(setting => "--mail.smtp." + setting), .. settings]);
    }
}

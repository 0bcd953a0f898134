using CsCheck;
using Microsoft.Extensions.DependencyInjection;

namespace Ludo.Mail.Tests;

public sealed class MailboxTests
{
    [Fact]
    public async Task With_no_server_a_test_reads_what_was_sent_and_a_line_break_in_the_subject_adds_no_header()
    {
        await using var app = await MailApp.Start(LudoMode.Test);

        await app.Mail(MailApp.Receipt with { Subject = "Hello\r\nBcc: thief@example.org" });

        var message = app.Host.Services.GetRequiredService<Mailbox>().LastReceivedBy("ADA@example.org")!;
        Assert.Equal(
            ("Hello Bcc: thief@example.org", "shop@shop.test", 0),
            (message.Subject, message.From.ToString(), message.Bcc.Count)
        );
        Assert.Equal(404, (await app.Get("/@mail")).Status);
    }

    [Theory]
    [InlineData("ada@example.org\r\nBcc: thief@example.org")]
    [InlineData("Ada\nBcc: thief@example.org <ada@example.org>")]
    [InlineData("ada@example.org, thief@example.org")]
    [InlineData("group: ada@example.org;")]
    [InlineData("ada")]
    [InlineData("")]
    public async Task Anything_but_one_address_is_refused(string address)
    {
        await using var app = await MailApp.Start(LudoMode.Test);

        var error = await Assert.ThrowsAsync<ArgumentException>(() =>
            app.Mail(MailApp.Receipt with { To = [address] })
        );

        Assert.Contains("is not one mail address", error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public async Task An_address_that_a_form_accepts_can_be_mailed()
    {
        await using var app = await MailApp.Start(LudoMode.Test);
        var piece = Gen.Frequency(
            (6, Seeded.Pick("a", "Z", "1", "é", "ß", "例", "🍵", ".", "-")),
            (
                1,
                Seeded.Pick(
                    "_",
                    "+",
                    "'",
                    "\"",
                    " ",
                    ",",
                    "[",
                    "]",
                    "\\",
                    "(",
                    "@",
                    "，",
                    "。",
                    "\u00a0",
                    "\u200b",
                    "xn--"
                )
            )
        );
        var accepted = 0;

        await Gen.Select(piece.Joined(1, 4), piece.Joined(1, 5), (name, domain) => $"{name}@{domain}")
            .Holds(1000, async address =>
            {
                if ((await app.Get("/address?to=" + Uri.EscapeDataString(address))).Status != 200)
                    return;
                accepted++;
                await app.Mail(MailApp.Receipt with { To = [address], Body = MailApp.Note("") });
            });

        Assert.InRange(accepted, 100, 900);
    }

    [Fact]
    public async Task An_attached_message_travels_as_bytes_and_a_wrong_type_is_named()
    {
        await using var app = await MailApp.Start(LudoMode.Test);

        await app.Mail(MailApp.Receipt with { Attachments = [new("old.eml", "Subject: a\r\n\r\nb"u8.ToArray())] });
        var error = await Assert.ThrowsAsync<ArgumentException>(() =>
            app.Mail(MailApp.Receipt with { Attachments = [new("a.pdf", default, "pdf")] })
        );

        var sent = app.Host.Services.GetRequiredService<Mailbox>().Messages.Single();
        Assert.Equal("application/octet-stream", sent.Attachments.Single().ContentType.MimeType);
        Assert.StartsWith("'pdf', the type of a.pdf, is not", error.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("host=127.0.0.1:587", "The port goes in mail.smtp.port")]
    [InlineData("ca=conf/messages", "It holds no certificate")]
    [InlineData("ca=conf", "Name a PEM file")]
    public async Task A_setting_that_would_fail_every_message_stops_the_start(string setting, string expected) =>
        Assert.Contains(
            expected,
            (
                await Assert.ThrowsAsync<LudoException>(() =>
                    MailApp.Start(LudoMode.Prod, "--mail.smtp.host=127.0.0.1", "--mail.smtp." + setting)
                )
            ).Message,
            StringComparison.Ordinal
        );

    [Fact]
    public async Task An_absolute_link_with_no_base_url_says_what_to_set()
    {
        await using var app = await MailApp.Start(LudoMode.Test, "--application.baseUrl=");

        Assert.Contains(
            "Set application.baseUrl",
            (await Assert.ThrowsAsync<LudoException>(() => app.Mail(MailApp.Receipt))).Message,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public async Task Prod_with_no_server_does_not_start_even_with_the_mock_asked_for() =>
        Assert.Equal(
            "LUDO7020",
            (await Assert.ThrowsAsync<LudoException>(() => MailApp.Start(LudoMode.Prod, "--mail.smtp=mock"))).Id
        );

    [Fact]
    public async Task In_dev_a_page_shows_the_messages_and_their_files_to_this_machine_alone()
    {
        await using var app = await MailApp.Start(LudoMode.Dev);
        await app.Mail(MailApp.Receipt with { Subject = "<b>", Attachments = [new("a.txt", "one\ntwo"u8.ToArray())] });

        var page = (await app.Get("/@mail")).Body;

        Assert.Contains("<h1>&lt;b&gt;</h1>", page, StringComparison.Ordinal);
        Assert.Contains("data:image/png;base64,cGljdHVyZQ==", page, StringComparison.Ordinal);
        Assert.Equal("one\ntwo", (await app.Get("/@mail?file=0")).Body);
        Assert.Equal(403, (await app.Get("/@mail", "Host: rebound.test")).Status);
    }

    [Fact]
    public async Task In_a_browser_an_embedded_image_is_an_ordinary_link()
    {
        await using var app = await MailApp.Start(LudoMode.Test);

        Assert.StartsWith(
            "<img src=\"/public/images/logo.png?v=",
            (await app.Get("/orders/1")).Body,
            StringComparison.Ordinal
        );
    }
}

using Microsoft.Extensions.DependencyInjection;

namespace Ludo.Mail.Tests;

public sealed class MailPageTests
{
    [Fact]
    public async Task A_message_with_no_subject_still_has_a_link()
    {
        await using var app = await MailApp.Start(LudoMode.Dev);
        await app.Mail(MailApp.Receipt with { Subject = "" });

        Assert.Matches(@"<a href=""\?id=[^""]+"">\(no subject\)</a>", (await app.Get("/@mail")).Body);
    }

    [Theory]
    [InlineData("?id=unknown")]
    [InlineData("?file=3")]
    public async Task What_the_mailbox_lacks_is_404(string query)
    {
        await using var app = await MailApp.Start(LudoMode.Dev);
        await app.Mail(MailApp.Receipt);

        Assert.Equal(404, (await app.Get("/@mail" + query)).Status);
    }

    [Fact]
    public async Task A_text_part_wraps_and_its_addresses_are_links()
    {
        await using var app = await MailApp.Start(LudoMode.Dev);
        await app.Mail(MailApp.Receipt with { Body = MailApp.Note("Go to https://shop.test/?a=1&b=2. <b>") });

        var page = (await app.Get("/@mail")).Body;

        Assert.Contains("pre { white-space: pre-wrap;", page, StringComparison.Ordinal);
        Assert.Matches(
            """<a href="https://shop.test/\?a=1&amp;b=2" target="_blank"[^>]*>[^<]+</a>\. &lt;b&gt;""",
            page
        );
    }

    [Fact]
    public async Task Under_ludo_run_the_next_start_has_the_messages_whole_until_they_are_cleared()
    {
        using var scratch = new ScratchFolder();
        async Task With(Func<RunningApp, Mailbox, Task> work)
        {
            await using var app = await MailApp.Start(LudoMode.Dev, "--ludo.dev.scratch=" + scratch.Root);
            await work(app, app.Host.Services.GetRequiredService<Mailbox>());
        }

        await With(
            (app, _) =>
                app.Mail(
                    MailApp.Receipt with
                    {
                        Bcc = ["boss@example.org"],
                        Attachments = [new("a.txt", "one\ntwo"u8.ToArray())],
                    }
                )
        );
        await With(
            async (app, mailbox) =>
            {
                Assert.Equal("Reçu nº 12", mailbox.LastReceivedBy("boss@example.org")?.Subject);
                Assert.Equal("one\ntwo", (await app.Get("/@mail?file=0")).Body);
                mailbox.Clear();
            }
        );
        await With(
            async (app, _) =>
                Assert.Contains("Nothing has been sent", (await app.Get("/@mail")).Body, StringComparison.Ordinal)
        );
    }
}

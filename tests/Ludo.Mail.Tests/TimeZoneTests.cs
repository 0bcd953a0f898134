using Microsoft.Extensions.DependencyInjection;

namespace Ludo.Mail.Tests;

public sealed class TimeZoneTests
{
    [Theory]
    [InlineData("", null, "2031-04-25 12:30:00")]
    [InlineData("Europe/Berlin", null, "2031-04-25 14:30:00")]
    [InlineData("Europe/Berlin", "America/New_York", "2031-04-25 08:30:00")]
    public async Task A_message_shows_times_in_its_own_zone_or_else_the_applications(
        string applications,
        string? own,
        string expected
    )
    {
        await using var app = await MailApp.Start(LudoMode.Test, $"--application.timeZone={applications}");

        await app.Mail(
            MailApp.Receipt with
            {
                Body = MailApp.Due(new DateTime(2031, 4, 25, 12, 30, 0, DateTimeKind.Utc)),
                Lang = "fr",
                TimeZone = own is null ? null : TimeZoneInfo.FindSystemTimeZoneById(own),
            }
        );

        var sent = Assert.Single(app.Host.Services.GetRequiredService<Mailbox>().Messages);
        Assert.Equal(expected, sent.TextBody!.Trim());
    }
}

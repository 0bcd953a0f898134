using System.Diagnostics;

namespace Ludo.Images.Tests;

public sealed class CaptchaTests(ImagesApp app) : IClassFixture<ImagesApp>
{
    private readonly ICaptchas captchas = app.Captchas;

    [Fact]
    public async Task An_action_serves_a_png_that_nobody_caches()
    {
        var reply = await app.App.Get("/captcha");

        Assert.Equal(("image/png", "no-store"), (reply["Content-Type"], reply["Cache-Control"]));
        Assert.Equal(new SKSizeI(150, 50), SKBitmap.DecodeBounds(reply.Bytes).Size);
        Assert.Equal(
            400,
            (await app.App.Get("/check?code=00000", "Cookie: " + reply["Set-Cookie"]!.Split(';')[0])).Status
        );
    }

    [Fact]
    public async Task An_answer_is_good_only_for_its_own_visitor()
    {
        var right = await captchas.Create("right");

        Assert.False(await captchas.Check("stranger", right.Text));
        Assert.False(await captchas.Check("stranger", null));
    }

    [Fact]
    public async Task An_answer_is_good_once_in_any_case()
    {
        var right = await captchas.Create("right");

        var tries = Enumerable
            .Range(0, 8)
            .Select(_ => Task.Run(() => captchas.Check("right", $" {right.Text.ToLowerInvariant()}")));

        Assert.Single(await Task.WhenAll(tries), true);
    }

    [Fact]
    public async Task A_wrong_guess_uses_up_the_captcha()
    {
        var guessed = await captchas.Create("guessed");

        Assert.Equal(
            (false, false),
            (await captchas.Check("guessed", "00000"), await captchas.Check("guessed", guessed.Text))
        );
    }

    [Fact]
    public async Task An_answer_expires_after_ten_minutes()
    {
        var late = await captchas.Create("late");

        app.Clock.Advance(TimeSpan.FromMinutes(11));

        Assert.False(await captchas.Check("late", late.Text));
    }

    [Fact]
    public async Task Every_letter_is_drawn_and_no_font_library_is_loaded()
    {
        for (var turn = 0; turn < 40; turn++)
        {
            var captcha = await captchas.Create(
                "ink",
                new()
                {
                    Noise = 0,
                    Color = "#000",
                    Background = null,
                }
            );
            using var bitmap = SKBitmap.Decode(Convert.FromBase64String(captcha.ToBase64().Split(',')[1]));
            var ink = bitmap
                .Pixels.Index()
                .Where(pixel => pixel.Item.Alpha > 128)
                .CountBy(pixel => pixel.Index % 150 / 30)
                .ToList();
            Assert.Equal(5, ink.Count(cell => cell.Value is > 30 and < 750));
        }

        using var process = Process.GetCurrentProcess();
        Assert.DoesNotContain(process.Modules.Cast<ProcessModule>(), module =>
            module.ModuleName.StartsWith("libfontconfig", StringComparison.Ordinal)
        );
    }

    [Fact]
    public async Task A_style_that_cannot_be_drawn_is_refused()
    {
        await Assert.ThrowsAsync<ArgumentOutOfRangeException>(() => captchas.Create("a", new() { Width = 100_000 }));
        Assert.Contains(
            "'teal' is not a colour",
            (await Assert.ThrowsAsync<ArgumentException>(() => captchas.Create("a", new() { Color = "teal" }))).Message
        );
    }
}

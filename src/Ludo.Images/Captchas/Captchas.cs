using System.Security.Cryptography;

namespace Ludo.Images;

/// <summary>Stores each captcha's answer until its single attempt.</summary>
internal sealed class Captchas(ICache cache) : ICaptchas
{
    private const string Prefix = "ludo.captcha.1:";

    public async Task<Captcha> Create(
        string id,
        CaptchaStyle? style = null,
        CancellationToken cancellationToken = default
    )
    {
        style ??= new CaptchaStyle();
        if (
            style
            is not { Width: > 0 and <= 2000, Height: > 0 and <= 2000, Length: > 0 and <= 20, Noise: >= 0 and <= 100 }
        )
            throw new ArgumentOutOfRangeException(
                nameof(style),
                "A captcha has sides of 1 to 2000, a length of 1 to 20, and noise of 0 to 100."
            );
        var text = RandomNumberGenerator.GetString(Glyphs.Letters, style.Length);
        var captcha = new Captcha(text, CaptchaDrawing.Png(text, style));
        await cache.Set(Prefix + id, text, "10mn", cancellationToken);
        return captcha;
    }

    // Of concurrent attempts, only the one that deletes the entry counts.
    public async Task<bool> Check(string id, string? typed, CancellationToken cancellationToken = default) =>
        await cache.Get<string>(Prefix + id, cancellationToken) is { } answer
        && await cache.Delete(Prefix + id, cancellationToken)
        && answer.Equals(typed?.Replace(" ", ""), StringComparison.OrdinalIgnoreCase);
}

namespace Ludo.Images;

/// <summary>
/// Pictures of a few letters for a visitor to type. The answers are in the cache, so any node that shares it can check
/// one.
/// </summary>
public interface ICaptchas
{
    /// <summary>
    /// Draws a new captcha, and stores its answer for ten minutes in place of any earlier one with that id.
    /// </summary>
    /// <param name="id">Whose it is, such as <c>Session.Id</c>.</param>
    /// <param name="style">How it looks.</param>
    /// <param name="cancellationToken">Cancels the wait for the cache.</param>
    Task<Captcha> Create(string id, CaptchaStyle? style = null, CancellationToken cancellationToken = default);

    /// <summary>Whether that is the answer, in any case. Right or wrong, the captcha is used up.</summary>
    Task<bool> Check(string id, string? typed, CancellationToken cancellationToken = default);
}

/// <summary>How a captcha looks. A colour is written as in CSS: <c>#246</c> or <c>#224466</c>.</summary>
public sealed record CaptchaStyle
{
    /// <summary>Its width in pixels, up to 2,000.</summary>
    public int Width { get; init; } = 150;

    /// <summary>Its height in pixels, up to 2,000.</summary>
    public int Height { get; init; } = 50;

    /// <summary>How many letters and digits it has, up to 20.</summary>
    public int Length { get; init; } = 5;

    /// <summary>The colour of the letters.</summary>
    public string Color { get; init; } = "#223344";

    /// <summary>The colour behind them; null for none.</summary>
    public string? Background { get; init; } = "#f1f1ec";

    /// <summary>How many lines cross the letters.</summary>
    public int Noise { get; init; } = 2;
}

/// <summary>One captcha. As an action's result it is a PNG that nobody caches.</summary>
public sealed class Captcha : IResult
{
    private readonly byte[] png;

    internal Captcha(string text, byte[] png)
    {
        Text = text;
        this.png = png;
    }

    /// <summary>The answer.</summary>
    public string Text { get; }

    /// <summary>The picture as a <c>data:</c> URL.</summary>
    public string ToBase64() => "data:image/png;base64," + Convert.ToBase64String(png);

    Task IResult.ExecuteAsync(HttpContext httpContext)
    {
        httpContext.Response.Headers.CacheControl = "no-store";
        return Results.Bytes(png, "image/png").ExecuteAsync(httpContext);
    }
}

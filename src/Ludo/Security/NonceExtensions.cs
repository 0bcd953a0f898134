namespace Ludo.Forms;

/// <summary>Gives actions and middleware the nonce of the content security policy.</summary>
public static class NonceExtensions
{
    /// <summary>The nonce of this request's response; null unless the conf's policy has <c>{nonce}</c>.</summary>
    public static string? GetNonce(this HttpRequest request) =>
        ApplicationSingletons.Find(request.HttpContext)?.Get<SecurityHeaders>().NonceOf(request.HttpContext);
}

using Microsoft.Extensions.Configuration;

namespace Ludo.Auth;

/// <summary>The limits that all protocols share.</summary>
internal sealed class SignInSettings(IConfiguration config)
{
    public const string AllowPrivateKey = "openid.allowPrivateAddresses";

    /// <summary>How long a visitor may stay at the provider.</summary>
    public TimeSpan MaxAge { get; } = AuthSettings.MaxAge.Read(config);

    public TimeSpan Timeout { get; } = AuthSettings.Timeout.Read(config);

    public long MaxResponseSize { get; } = AuthSettings.MaxResponseSize.Read(config);

    public bool AllowsPrivateAddresses { get; } = AuthSettings.AllowPrivateAddresses.Read(config);
}

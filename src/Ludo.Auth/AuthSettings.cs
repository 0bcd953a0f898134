using Ludo.Configuration;

namespace Ludo.Auth;

/// <summary>The conf keys of signing in, apart from each provider's own.</summary>
internal static class AuthSettings
{
    public static readonly Setting<TimeSpan> MaxAge = Setting
        .Duration("signin.maxAge", "15mn", "how long a visitor may stay at the provider")
        .Positive();

    public static readonly Setting<TimeSpan> Timeout = Setting
        .Duration("signin.timeout", "10s", "how long a call to a provider may take")
        .Positive();

    public static readonly Setting<long> MaxResponseSize = Setting.Size(
        "signin.maxResponseSize",
        "1MB",
        "the limit of a provider's response"
    );

    public static readonly Setting<bool> AllowPrivateAddresses = Setting.Flag(
        "openid.allowPrivateAddresses",
        false,
        "lets OpenID 2.0 reach a provider on this machine or a private network"
    );

    public static IEnumerable<Setting> All => [MaxAge, Timeout, MaxResponseSize, AllowPrivateAddresses];
}

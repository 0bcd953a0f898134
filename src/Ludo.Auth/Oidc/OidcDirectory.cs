using System.Collections.Concurrent;
using Microsoft.IdentityModel.Tokens;

namespace Ludo.Auth;

/// <summary>The keys under <c>oidc.NAME</c>.</summary>
internal sealed class OidcProvider(ProviderSection conf)
{
    public string Issuer { get; } = conf.Url("issuer");

    public Registration Client { get; } = new(conf);

    public bool AsksUserInfo { get; } = conf.Flag("userInfo", true);

    public bool RequiresNonce { get; } = conf.Flag("requireNonce", true);

    /// <summary>Who else an ID token may be for.</summary>
    public AllowList TrustedAudiences { get; } = new(conf.Words("trustedAudiences"), StringComparer.Ordinal);

    /// <summary>Whose users may sign in, when the issuer has a placeholder for the tenant.</summary>
    public AllowList Tenants { get; } = new(conf.Words("tenants"), StringComparer.OrdinalIgnoreCase);
}

/// <summary>The names that a setting lists, of which <c>*</c> stands for any.</summary>
internal sealed class AllowList(string? setting, StringComparer comparer)
{
    private readonly HashSet<string> names =
        new((setting ?? "").Split([' ', ','], StringSplitOptions.RemoveEmptyEntries), comparer);

    public bool IsEmpty => names.Count == 0;

    public bool Allows(string name) => names.Contains("*") || names.Contains(name);
}

/// <summary>What a provider publishes of itself.</summary>
internal sealed record OidcMetadata(Endpoints Endpoints, string? UserInfo, IList<SigningKey> Keys, DateTimeOffset Read)
{
    public string Issuer => Endpoints.Issuer!;
}

/// <summary>One of a provider's keys, and the issuer that it is limited to, if any.</summary>
internal sealed record SigningKey(SecurityKey Key, string? Issuer);

/// <summary>Reads providers' descriptions and keys (OpenID Connect Discovery, section 4), and keeps each for an hour.</summary>
internal sealed class OidcDirectory(Backchannel backchannel, TimeProvider time)
{
    private static readonly TimeSpan Lifetime = TimeSpan.FromHours(1);

    private readonly ConcurrentDictionary<string, OidcMetadata> known = new();

    public async Task<OidcMetadata> Of(OidcProvider provider, CancellationToken cancellationToken) =>
        known.TryGetValue(provider.Client.Name, out var kept) && time.GetUtcNow() - kept.Read < Lifetime
            ? kept
            : await Read(provider, cancellationToken);

    public async Task<OidcMetadata> Read(OidcProvider provider, CancellationToken cancellationToken)
    {
        var url = provider.Issuer.TrimEnd('/') + "/.well-known/openid-configuration";
        var described = await backchannel.GetJson(backchannel.To(url), cancellationToken);
        var issuer = described.GetValueOrDefault("issuer") ?? "";
        CheckIssuer(issuer, provider, url);

        string Url(string name) => ProviderSection.IsSafe(described.GetValueOrDefault(name))
            ? described[name]
            : throw Failures.Unreachable("no_provider", $"{url} gives no https URL as its {name}.");
        var endpoints = new Endpoints(Url("authorization_endpoint"), Url("token_endpoint"), issuer)
        {
            IsOpenIdConnect = true,
            NamesItself = described.GetValueOrDefault("authorization_response_iss_parameter_supported") == "true",
            WantsPostedSecret = described.GetValueOrDefault("token_endpoint_auth_methods_supported")?.Contains("\"client_secret_basic\"") == false,
        };
        var userInfo = described.ContainsKey("userinfo_endpoint") ? Url("userinfo_endpoint") : null;
        var keys = await Keys(Url("jwks_uri"), cancellationToken);
        return known[provider.Client.Name] = new OidcMetadata(endpoints, userInfo, keys, time.GetUtcNow());
    }

    private static void CheckIssuer(string issuer, OidcProvider provider, string url)
    {
        var name = provider.Client.Name;
        var describes = $"{url} describes {Failures.Shown(issuer)}.";
        if (!IssuerTemplate.Matches(issuer, provider.Issuer))
            throw Failures.Refused("wrong_issuer", $"{describes} Set {name}.issuer to exactly that, if it is right.");
        if (IssuerTemplate.HasTenant(issuer) && provider.Tenants.IsEmpty)
        {
            throw Failures.Refused(
                "wrong_issuer",
                $"{describes} Set {name}.tenants to the ids of the tenants whose users may sign in, or to * for all.");
        }

        // A limit that would have no effect must not pass in silence.
        if (!IssuerTemplate.HasTenant(issuer) && !provider.Tenants.IsEmpty)
            throw Failures.Refused("wrong_issuer", $"{describes} That has no {{tenantid}}, so remove {name}.tenants.");
    }

    private static List<SigningKey> ReadKeys(string json)
    {
        List<SigningKey> keys = [];
        foreach (var published in new JsonWebKeySet(json).Keys)
        {
            var issuer = published.AdditionalData.TryGetValue("issuer", out var value) ? value?.ToString() : null;
            var alone = new JsonWebKeySet { Keys = { published } };
            keys.AddRange(alone.GetSigningKeys().Select(key => new SigningKey(key, issuer)));
        }

        return keys;
    }

    private async Task<IList<SigningKey>> Keys(string url, CancellationToken cancellationToken)
    {
        var reply = await backchannel.Send(HttpMethod.Get, backchannel.To(url), cancellationToken);
        try
        {
            return reply.IsSuccess
                ? ReadKeys(await reply.ReadString(cancellationToken))
                : throw Backchannel.Unexpected(reply, "keys");
        }
        catch (ArgumentException)
        {
            throw Backchannel.Unexpected(reply, "keys");
        }
    }
}

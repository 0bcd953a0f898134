using System.Collections.Concurrent;
using Microsoft.IdentityModel.Tokens;

namespace Ludo.Auth;

/// <summary>The keys under <c>oidc.NAME</c>.</summary>
internal sealed class OidcProvider(ProviderSection conf)
{
    public string Issuer { get; } = conf.Url("issuer");

    public Registration Client { get; } = new(conf);

    public bool FetchesUserInfo { get; } = conf.Flag("userInfo", true);

    public bool RequiresNonce { get; } = conf.Flag("requireNonce", true);

    /// <summary>Who else an ID token may be for.</summary>
    public AllowList TrustedAudiences { get; } = new(conf.Words("trustedAudiences"), StringComparer.Ordinal);

    /// <summary>Whose users may sign in, when the issuer has a placeholder for the tenant.</summary>
    public AllowList Tenants { get; } = new(conf.Words("tenants"), StringComparer.OrdinalIgnoreCase);
}

/// <summary>The names that a setting lists, of which <c>*</c> stands for any.</summary>
internal sealed class AllowList(string? setting, StringComparer comparer)
{
    private readonly HashSet<string> names = new(
        (setting ?? "").Split([' ', ','], StringSplitOptions.RemoveEmptyEntries),
        comparer
    );

    public bool IsEmpty => names.Count == 0;

    public bool Allows(string name) => names.Contains("*") || names.Contains(name);
}

/// <summary>What a provider publishes of itself.</summary>
internal sealed record OidcMetadata(
    Endpoints Endpoints,
    string? UserInfo,
    IList<SigningKey> Keys,
    DateTimeOffset FetchedAt
)
{
    public string Issuer => Endpoints.Issuer!;
}

/// <summary>One of a provider's keys, and the issuer that it is limited to, if any.</summary>
internal sealed record SigningKey(SecurityKey Key, string? Issuer);

/// <summary>
/// Reads providers' metadata and keys (OpenID Connect Discovery, section 4), and caches each for an hour.
/// </summary>
internal sealed class OidcDiscovery(Backchannel backchannel, TimeProvider time)
{
    private static readonly TimeSpan Lifetime = TimeSpan.FromHours(1);

    private readonly ConcurrentDictionary<string, OidcMetadata> cache = new();

    public async Task<OidcMetadata> Of(OidcProvider provider, CancellationToken cancellationToken) =>
        cache.TryGetValue(provider.Client.Name, out var cached) && time.GetUtcNow() - cached.FetchedAt < Lifetime
            ? cached
            : await Fetch(provider, cancellationToken);

    public async Task<OidcMetadata> Fetch(OidcProvider provider, CancellationToken cancellationToken)
    {
        var url = provider.Issuer.TrimEnd('/') + "/.well-known/openid-configuration";
        var document = await backchannel.GetJson(backchannel.To(url), cancellationToken);
        var issuer = document.GetValueOrDefault("issuer") ?? "";
        CheckIssuer(issuer, provider, url);

        string Url(string name) =>
            ProviderSection.IsSafe(document.GetValueOrDefault(name))
                ? document[name]
                : throw Failures.Unreachable("no_provider", $"{url} gives no https URL as its {name}.");
        var endpoints = new Endpoints(Url("authorization_endpoint"), Url("token_endpoint"), issuer)
        {
            IsOpenIdConnect = true,
            SendsIssuer = document.GetValueOrDefault("authorization_response_iss_parameter_supported") == "true",
            RequiresPostedSecret =
                document.GetValueOrDefault("token_endpoint_auth_methods_supported")?.Contains("\"client_secret_basic\"")
                == false,
        };
        var userInfo = document.ContainsKey("userinfo_endpoint") ? Url("userinfo_endpoint") : null;
        var keys = await FetchKeys(Url("jwks_uri"), cancellationToken);
        var metadata = new OidcMetadata(endpoints, userInfo, keys, time.GetUtcNow());
        cache[provider.Client.Name] = metadata;
        return metadata;
    }

    private static void CheckIssuer(string issuer, OidcProvider provider, string url)
    {
        var name = provider.Client.Name;
        var describes = $"{url} describes {Failures.Quote(issuer)}.";
        if (!IssuerTemplate.Matches(issuer, provider.Issuer))
            throw Failures.Refused("wrong_issuer", $"{describes} Set {name}.issuer to exactly that, if it is right.");
        if (IssuerTemplate.HasTenant(issuer) && provider.Tenants.IsEmpty)
        {
            throw Failures.Refused(
                "wrong_issuer",
                $"{describes} Set {name}.tenants to the ids of the tenants whose users may sign in, or to * for all."
            );
        }

        // A limit that would have no effect must not be silently ignored.
        if (!IssuerTemplate.HasTenant(issuer) && !provider.Tenants.IsEmpty)
            throw Failures.Refused("wrong_issuer", $"{describes} That has no {{tenantid}}, so remove {name}.tenants.");
    }

    private static List<SigningKey> ReadKeys(string json)
    {
        List<SigningKey> keys = [];
        foreach (var published in new JsonWebKeySet(json).Keys)
        {
            var issuer = published.AdditionalData.TryGetValue("issuer", out var value) ? value?.ToString() : null;
            var singleKeySet = new JsonWebKeySet { Keys = { published } };
            keys.AddRange(singleKeySet.GetSigningKeys().Select(key => new SigningKey(key, issuer)));
        }

        return keys;
    }

    private async Task<IList<SigningKey>> FetchKeys(string url, CancellationToken cancellationToken)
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

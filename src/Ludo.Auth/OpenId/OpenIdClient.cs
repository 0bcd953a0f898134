using Ludo.Extensibility;
using Microsoft.AspNetCore.Http.Extensions;
using Microsoft.AspNetCore.WebUtilities;

namespace Ludo.Auth;

/// <summary>
/// A relying party without associations: the provider checks its own signature (OpenID Authentication 2.0, sections 9
/// and 11).
/// </summary>
internal sealed class OpenIdClient(
    OpenIdDiscovery discovery,
    Backchannel backchannel,
    Attempts attempts,
    ISecretProtector protector,
    ICache cache,
    SignInSettings settings,
    TimeProvider time
) : IOpenIdClient
{
    private const string Protocol = "openid";
    private const string StateName = "ludo_state";
    private const string IdentifierSelect = Assertion.Namespace + "/identifier_select";

    // They travel in a URL.
    private const int MaxOtherEndpoints = 7;

    public async Task<string> RedirectUrl(
        string openId,
        Call callback,
        HttpRequest request,
        IReadOnlyDictionary<string, string>? required = null,
        IReadOnlyDictionary<string, string>? optional = null,
        string? realm = null,
        CancellationToken cancellationToken = default
    )
    {
        var key = Crypto.RandomToken()[..22];
        var url = await Begin(openId, callback.Absolute(request), key, required, optional, realm, cancellationToken);
        attempts.Begin(request, Protocol, key, "", "");
        return url;
    }

    public Task<string> RedirectUrl(
        string openId,
        string callback,
        IReadOnlyDictionary<string, string>? required = null,
        IReadOnlyDictionary<string, string>? optional = null,
        string? realm = null,
        CancellationToken cancellationToken = default
    ) => Begin(openId, callback, null, required, optional, realm, cancellationToken);

    public async Task<OpenIdUser> VerifiedId(HttpRequest request, CancellationToken cancellationToken = default)
    {
        var assertion = new Assertion(await CallbackResponse.Read(request));
        var state = CheckReturnTo(assertion.Signed["return_to"], request);
        if (state.Attempt is not null)
            attempts.Finish(request, Protocol, state.Attempt);
        attempts.CheckAge(state.Started);
        if ((time.GetUtcNow() - assertion.IssuedAt).Duration() > settings.MaxAge)
            throw Failures.Expired(
                "too_late",
                "The response's time is too far from now (signin.maxAge). If it is new, check this machine's clock."
            );
        if (OpenIdDiscovery.WebUrl(assertion.Signed["op_endpoint"]) is not { } endpoint || !state.HasEndpoint(endpoint))
            throw Failures.Refused(
                "wrong_provider",
                $"The visitor was sent to {state.Endpoint}, and the response is another provider's."
            );

        // A nonce is stored only once its response is verified, so that made-up ones can neither fill the cache nor
        // spoil a real one.
        var nonce = $"ludo.openid.nonce.1:{Codec.HexSha256($"{endpoint} {assertion.Nonce}")}";
        if (await cache.Get<string>(nonce, cancellationToken) is not null)
            throw Failures.Replayed();
        var id = await CheckDiscovered(assertion, endpoint, cancellationToken);
        await CheckSignature(assertion, endpoint, cancellationToken);
        if (!await cache.Add(nonce, "used", 2 * settings.MaxAge, cancellationToken))
            throw Failures.Expired(
                "replayed",
                "The provider's response has been used already, or the cache that would tell is down."
            );
        return new OpenIdUser(id, endpoint, OpenIdAttributes.Read(assertion.Signed, state.Required, state.Optional));
    }

    private async Task<string> Begin(
        string openId,
        string callback,
        string? attempt,
        IReadOnlyDictionary<string, string>? required,
        IReadOnlyDictionary<string, string>? optional,
        string? realm,
        CancellationToken cancellationToken
    )
    {
        var callbackUrl = new Uri(
            OpenIdDiscovery.WebUrl(callback)
                ?? throw new ArgumentException(
                    $"'{callback}' is not an absolute URL. Give one, as Routes.Accounts.Back().Absolute(Request) does.",
                    nameof(callback)
                )
        );
        var requiredAttributes = required?.ToDictionary() ?? [];
        var optionalAttributes = optional?.ToDictionary() ?? [];
        var extensions = OpenIdAttributes.RequestFields(requiredAttributes, optionalAttributes);

        var (id, services) = await discovery.Discover(OpenIdDiscovery.Normalize(openId), cancellationToken);
        if (services is not [var service, ..])
            throw Failures.Unreachable("no_provider", $"{id} names no provider of OpenID 2.0.");
        string[] others = [.. services.Select(item => item.Endpoint).Distinct().Skip(1).Take(MaxOtherEndpoints)];
        var state = new OpenIdState(
            time.GetUtcNow().ToUnixTimeSeconds(),
            service.Endpoint,
            attempt,
            requiredAttributes,
            optionalAttributes
        )
        {
            OtherEndpoints = others.Length > 0 ? others : null,
        };
        Dictionary<string, string?> fields = new()
        {
            ["ns"] = Assertion.Namespace,
            ["mode"] = "checkid_setup",
            ["claimed_id"] = service.IsServer ? IdentifierSelect : id,
            ["identity"] = service.IsServer ? IdentifierSelect : service.LocalId ?? id,
            ["return_to"] = QueryHelpers.AddQueryString(
                callbackUrl.AbsoluteUri,
                StateName,
                state.Protect(protector, callbackUrl)
            ),

            // It must not change from one sign-in to the next, since some providers make the id from it.
            ["realm"] = realm ?? callbackUrl.GetLeftPart(UriPartial.Authority) + "/",
        };
        return ProviderUrl.Of(
            service.Endpoint,
            fields.Concat(extensions).ToDictionary(field => Assertion.Prefix + field.Key, field => field.Value)
        );
    }

    // Section 11.1. Behind a proxy, this request's URL is known from application.baseUrl.
    private OpenIdState CheckReturnTo(string returnTo, HttpRequest request)
    {
        string?[] currentUrls = [request.GetAbsolutePath(), request.GetEncodedUrl().Split('?')[0]];
        bool IsSameUrl(string? url, Uri named) =>
            Uri.TryCreate(url, UriKind.Absolute, out var parsed)
            && Uri.UnescapeDataString(parsed.GetLeftPart(UriPartial.Path))
                == Uri.UnescapeDataString(named.GetLeftPart(UriPartial.Path));
        if (
            !Uri.TryCreate(returnTo, UriKind.Absolute, out var named)
            || !Array.Exists(currentUrls, url => IsSameUrl(url, named))
        )
        {
            throw Failures.Refused(
                "wrong_callback",
                $"The response is for {Failures.Quote(returnTo.Split('?')[0])}, and this is {currentUrls[0]}. "
                    + "Behind a proxy, set application.baseUrl."
            );
        }

        var signedQuery = QueryHelpers.ParseQuery(named.Query);
        if (signedQuery.Any(value => request.Query[value.Key] != value.Value))
            throw Failures.Refused(
                "wrong_callback",
                "The query of this request is not the one that the response was made for."
            );
        return OpenIdState.Unprotect(protector, named, signedQuery.GetValueOrDefault(StateName))
            ?? throw Failures.Refused(
                "wrong_state",
                "The response belongs to no sign-in that this application has begun."
            );
    }

    // Section 11.2. A fragment tells apart the owners of a recycled id, so it is part of the id and not of the
    // discovery.
    private async Task<string> CheckDiscovered(
        Assertion assertion,
        string endpoint,
        CancellationToken cancellationToken
    )
    {
        var claimed = assertion.Signed["claimed_id"];
        var identity = assertion.Signed["identity"];
        var url = OpenIdDiscovery.WebUrl(claimed) is { } web and not IdentifierSelect
            ? web
            : throw Failures.Malformed("The response names no user by a URL.");
        var (id, services) = await discovery.Discover(url, cancellationToken);
        var named = services.FindAll(service => !service.IsServer && service.Endpoint == endpoint);
        if (id != url || named.Count == 0)
            throw Failures.Refused("wrong_provider", $"{url} does not name {endpoint} as its provider.");
        var ownsIdentity = named.Exists(service =>
            service.LocalId is null
                ? identity == claimed || identity == claimed.Split('#')[0]
                : identity == service.LocalId
        );
        if (!ownsIdentity)
            throw Failures.Refused(
                "wrong_identity",
                $"{url} does not belong to the provider's user {Failures.Quote(identity)}."
            );

        return url + new Uri(claimed).Fragment;
    }

    // Section 11.4.2.
    private async Task CheckSignature(Assertion assertion, string endpoint, CancellationToken cancellationToken)
    {
        var fields = assertion.Fields.Select(field =>
        {
            var value = field.Key == "mode" ? "check_authentication" : field.Value;
            return $"{Uri.EscapeDataString(Assertion.Prefix + field.Key)}={Uri.EscapeDataString(value)}";
        });
        var check = backchannel
            .ToUntrusted(endpoint)
            .WithBody(string.Join('&', fields), "application/x-www-form-urlencoded");
        var reply = await backchannel.Send(HttpMethod.Post, check, cancellationToken);
        var lines = (await reply.ReadString(cancellationToken)).Split('\n', StringSplitOptions.TrimEntries);
        if (reply.Status != 200 || !lines.Contains("is_valid:true") || lines.Contains("is_valid:false"))
            throw Failures.Refused("bad_signature", "The provider does not confirm that it signed this response.");
    }
}

using System.Text.Json;
using System.Text.Json.Serialization;
using Ludo.Extensibility;

namespace Ludo.Auth;

/// <summary>One sign-in that a browser has begun.</summary>
/// <param name="Provider">The protocol and the provider.</param>
/// <param name="Key">What the provider will send back: the state, or the request token.</param>
/// <param name="Started">Seconds since 1970.</param>
/// <param name="Callback">The URL that the provider was given.</param>
/// <param name="Secret">The PKCE verifier, or the request token's secret; null once the attempt is over.</param>
internal sealed record Attempt(string Provider, string Key, long Started, string Callback, string? Secret);

/// <summary>
/// Stores a browser's last few attempts in an encrypted cookie, so that any node can finish one and only that browser
/// can.
/// </summary>
/// <remarks>
/// It is not in the session, whose cookie may be withheld from a request that comes from the provider's site. Format 1
/// is a JSON array.
/// </remarks>
internal sealed class Attempts(IModuleCookies cookies, Crypto crypto, SignInSettings settings, TimeProvider time)
{
    private const string CookieName = "SIGNIN";
    private const string Purpose = "ludo.signin.1";
    private const int MaxAttempts = 5;
    private const int MaxCookieLength = 3600;

    public void Begin(HttpRequest request, string provider, string key, string callback, string secret)
    {
        var attempts = Read(request);
        attempts.RemoveAll(IsExpired);
        attempts.Add(new Attempt(provider, key, time.GetUtcNow().ToUnixTimeSeconds(), callback, secret));
        Write(request, attempts);
    }

    /// <summary>
    /// Ends the attempt that a response belongs to. It stays in the cookie without its secret, so that a reload is
    /// recognized.
    /// </summary>
    public Attempt Finish(HttpRequest request, string provider, string? key)
    {
        var attempts = Read(request);
        if (attempts.Count == 0 && key is not null)
            throw Failures.Expired(
                "not_started",
                "This browser has begun no sign-in: it took too long, began under another host name, "
                    + "or lost its cookies."
            );
        var index = attempts.FindLastIndex(attempt => attempt.Provider == provider && Crypto.Same(attempt.Key, key));
        if (index < 0)
            throw Failures.Refused(
                "wrong_state",
                $"The response belongs to no sign-in that this browser has begun with {provider}."
            );

        var found = attempts[index];
        if (found.Secret is null)
            throw Failures.Replayed();
        CheckAge(found.Started);
        attempts[index] = found with { Callback = "", Secret = null };
        Write(request, attempts);
        return found;
    }

    public void CheckAge(long started)
    {
        if (IsExpired(started))
            throw Failures.Expired(
                "too_late",
                $"The sign-in took more than {(Duration)settings.MaxAge} (signin.maxAge)."
            );
    }

    private bool IsExpired(Attempt attempt) => IsExpired(attempt.Started);

    private bool IsExpired(long started) =>
        time.GetUtcNow() - DateTimeOffset.FromUnixTimeSeconds(started) > settings.MaxAge;

    // One request may begin several, as a page with a link for each provider does.
    private List<Attempt> Read(HttpRequest request)
    {
        if (request.HttpContext.Features.Get<List<Attempt>>() is { } cached)
            return cached;
        var json = cookies
            .Read(request, CookieName)
            .Take(4)
            .Select(value => crypto.Decrypt(value, Purpose))
            .OfType<string>()
            .FirstOrDefault();
        var attempts = json is null ? [] : JsonSerializer.Deserialize(json, StoredJson.Default.ListAttempt)!;
        request.HttpContext.Features.Set(attempts);
        return attempts;
    }

    private void Write(HttpRequest request, List<Attempt> attempts)
    {
        string Encrypt() => crypto.Encrypt(JsonSerializer.Serialize(attempts, StoredJson.Default.ListAttempt), Purpose);

        var value = Encrypt();
        while (value.Length > MaxCookieLength || attempts.Count > MaxAttempts)
        {
            if (attempts.Count == 1)
                throw new InvalidOperationException(
                    "This sign-in does not fit into a cookie. Give it a shorter callback URL."
                );
            attempts.RemoveAt(0);
            value = Encrypt();
        }

        // A provider may respond by a POST from its own page.
        cookies.Write(request.HttpContext, CookieName, value, settings.MaxAge, isCrossSite: true);
        request.HttpContext.Response.Headers.CacheControl = "no-store";
    }
}

/// <summary>The stored forms of a sign-in that is under way.</summary>
[JsonSerializable(typeof(List<Attempt>))]
[JsonSerializable(typeof(OpenIdState))]
internal sealed partial class StoredJson : JsonSerializerContext;

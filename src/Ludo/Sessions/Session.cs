using System.Security.Cryptography;

namespace Ludo;

/// <summary>
/// A few short texts that stay with one browser, in an encrypted cookie. Any server with the same secret can read them.
/// </summary>
/// <remarks>
/// A cookie that is altered, expired or from another secret is an empty session. In a WebSocket it is read-only.
/// </remarks>
public sealed class Session
{
    private readonly VisitorState? visitor;
    private readonly Dictionary<string, string> values = [];
    private bool isChanged;

    internal Session(VisitorState? visitor)
    {
        this.visitor = visitor;
        if (
            visitor?.Services.Cookies is not { } cookies
            || CookieContent.Read(visitor.Http.Request, cookies.Session, cookies.Box, Purpose) is not { } content
        )
            return;
        var age = visitor.Services.Time.GetUtcNow() - content.Written;
        if (age >= cookies.Lifetime)
            return;
        values = content.Values;
        Secret = content.Secret;
        WasSent = true;

        // A session in use is renewed, and moves to the current secret.
        isChanged = content.IsStale || age >= cookies.Lifetime / 2;
    }

    /// <summary>The keys that have a value.</summary>
    public IReadOnlyCollection<string> Keys => values.Keys;

    /// <summary>
    /// A random name for this session, which stays the same until <see cref="Clear"/>. Asking for it starts a session.
    /// </summary>
    public string Id => Convert.ToHexStringLower(SHA256.HashData(EnsureSecret()).AsSpan(0, 16));

    /// <summary>
    /// The token that <c>#{form}</c> writes. Its text differs each time, and each is good for as long as the session.
    /// </summary>
    public string AuthenticityToken => Csrf.Mask(EnsureSecret());

    /// <summary>Whether the request came with a good cookie.</summary>
    internal bool WasSent { get; }

    internal bool IsChanged => isChanged;

    /// <summary>
    /// What its tokens are made from. Every cookie has one, so a form far down a page that is already being sent needs
    /// no new cookie.
    /// </summary>
    internal byte[]? Secret { get; private set; }

    private static ReadOnlySpan<byte> Purpose => "session"u8;

    /// <summary>A value, or null. Setting null removes it.</summary>
    /// <exception cref="InvalidOperationException">The cookie would be too large, or can no longer be sent.</exception>
    public string? this[string key]
    {
        get => values.GetValueOrDefault(key);
        set
        {
            var writable = VisitorState.Writable(visitor, "session");
            if (value == this[key])
                return;
            if (value is null)
            {
                values.Remove(key);
            }
            else
            {
                CookieContent.CheckRoom(writable, writable.Services.Cookies.Session, values, key, value);
                values[key] = value;
                EnsureSecret();
            }

            isChanged = true;
        }
    }

    /// <summary>Removes a value, if it is there.</summary>
    public void Remove(string key) => this[key] = null;

    /// <summary>
    /// Removes every value, and ends the <see cref="Id"/> and the tokens. Call it when someone signs in or out.
    /// </summary>
    public void Clear()
    {
        VisitorState.Writable(visitor, "session");
        values.Clear();
        Secret = null;
        isChanged = true;
    }

    internal void Save()
    {
        if (!isChanged)
            return;
        var http = visitor!.Http;
        var cookies = visitor.Services.Cookies;
        if (Secret is not null)
            cookies.Session.Set(
                http,
                cookies.Box.Seal(Purpose, CookieContent.Write(visitor.Services.Time.GetUtcNow(), Secret, values))
            );
        else if (cookies.Session.IsIn(http.Request))
            cookies.Session.Delete(http);
    }

    private byte[] EnsureSecret()
    {
        isChanged |= Secret is null;
        return Secret ??= RandomNumberGenerator.GetBytes(Csrf.SecretLength);
    }
}

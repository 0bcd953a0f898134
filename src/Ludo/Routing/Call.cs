using System.Text.Json.Serialization;

namespace Ludo;

/// <summary>
/// A method and a URL that lead to an action or a static file. The generated <c>Routes</c> class makes them.
/// </summary>
public sealed record Call
{
    internal Call(string method, string url)
    {
        Method = method;
        Url = url;
    }

    /// <summary>The HTTP method. A route for any method, and a WebSocket route, give <c>GET</c>.</summary>
    public string Method { get; }

    /// <summary>The encoded path and query, from the application's root.</summary>
    /// <remarks>
    /// Templates, <c>Redirect</c> and <see cref="Absolute"/> put the request's path base in front of it, and in a
    /// library its prefix.
    /// </remarks>
    public string Url { get; private init; }

    /// <summary>The host that the route demands, if any.</summary>
    [JsonIgnore]
    public string? Host { get; internal init; }

    /// <summary>The path of a static file inside the application, for its fingerprint.</summary>
    internal string? File { get; init; }

    /// <summary>
    /// The library whose own routes made it, and which does not know the prefix that it is mounted under.
    /// </summary>
    internal string? Library { get; init; }

    internal bool IsWebSocket { get; init; }

    internal bool AcceptsAnyMethod { get; init; }

    /// <summary>Whether it came from <see cref="Secure"/>.</summary>
    [JsonIgnore]
    public bool IsSecure { get; private init; }

    /// <summary>Whether its URL needs nothing but the application's prefix.</summary>
    internal bool IsPlain => this is { Host: null, File: null, Library: null, IsSecure: false };

    /// <summary>The URL with scheme and host. A WebSocket route gives <c>ws://</c> or <c>wss://</c>.</summary>
    public string Absolute(HttpRequest request) => Links.Of(request.HttpContext).Absolute(this, request);

    /// <summary>The same call with a fragment, such as <c>#reviews</c>.</summary>
    public Call AddRef(string fragment) => this with { Url = $"{Url.Split('#')[0]}#{Uri.EscapeDataString(fragment)}" };

    /// <summary>The same call over TLS. Links and redirects to it are absolute.</summary>
    public Call Secure() => this with { IsSecure = true };

    /// <summary>The same as <see cref="Url"/>.</summary>
    public override string ToString() => Url;
}

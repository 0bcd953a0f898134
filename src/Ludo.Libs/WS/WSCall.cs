using System.Collections.Immutable;
using System.Net;

namespace Ludo.Libs;

/// <summary>The options that a <see cref="WSRequest"/> has been given.</summary>
internal sealed record WSCall(Uri Url, TimeSpan Timeout, long MaxSize)
{
    public ImmutableArray<KeyValuePair<string, string>> Headers { get; init; } = [];

    /// <summary>Creates the body, once for each time that it is sent.</summary>
    public Func<HttpContent>? Body { get; init; }

    /// <summary>The fields and files, when there is no <see cref="Body"/>.</summary>
    public FormBody? Form { get; init; }

    public int Redirects { get; init; } = 10;

    public int Retries { get; init; }

    public bool IsPublicOnly { get; init; }

    public CookieContainer? Cookies { get; init; }

    public Func<HttpRequestMessage, Task>? Signer { get; init; }

    public bool HasHeader(string name) =>
        Headers.Any(header => header.Key.Equals(name, StringComparison.OrdinalIgnoreCase));
}

using System.Net;
using Ludo.Extensibility;
using Microsoft.AspNetCore.Http.Features;

namespace Ludo.Testing;

/// <summary>One visitor's cookies, and what Ludo keeps in them.</summary>
internal sealed class CookieJar(TestApp app)
{
    public CookieContainer Cookies { get; } = new() { MaxCookieSize = int.MaxValue, PerDomainCapacity = 180 };

    public string HeaderFor(Uri url) => Cookies.GetCookieHeader(AsHttps(url));

    public void Store(Uri url, IEnumerable<string?> headers)
    {
        foreach (var header in headers)
            Cookies.SetCookies(AsHttps(url), WithoutForeignDomain(url, header!));
    }

    /// <summary>The next request to a URL, from which its session and flash can be read.</summary>
    public HttpContext RequestTo(Uri url) =>
        new DefaultHttpContext
        {
            RequestServices = app.Services,
            Request =
            {
                PathBase = PathString.FromUriComponent(app.Address.AbsolutePath.TrimEnd('/')),
                Headers = { Cookie = HeaderFor(url) },
            },
        };

    /// <summary>Changes the session as an action at a URL would, and stores the resulting cookie.</summary>
    public void ChangeSession(Uri url, Action<Session> change)
    {
        var http = RequestTo(url);
        var response = new StartableResponse();
        http.Features.Set<IHttpResponseFeature>(response);
        change(http.GetSession());
        response.Start();
        Store(url, response.Headers.SetCookie);
    }

    // A browser sends a Secure cookie to localhost on plain HTTP too.
    private static Uri AsHttps(Uri url) => new UriBuilder(url) { Scheme = Uri.UriSchemeHttps }.Uri;

    // The conf may name the domain of production, from which a browser would be asking.
    private static string WithoutForeignDomain(Uri url, string header)
    {
        var parts = header.Split(';');
        var attributes = parts.Skip(1).Where(attribute => !IsForeignDomain(url, attribute));
        return string.Join(';', attributes.Prepend(parts[0]));
    }

    private static bool IsForeignDomain(Uri url, string attribute)
    {
        if (attribute.Split('=') is not [var name, var value])
            return false;
        if (!name.Trim().Equals("Domain", StringComparison.OrdinalIgnoreCase))
            return false;

        var domain = value.Trim().TrimStart('.');
        return !$".{url.Host}".EndsWith($".{domain}", StringComparison.OrdinalIgnoreCase);
    }

    // A session writes its cookie as the response starts, and does not wait for anything.
    private sealed class StartableResponse : HttpResponseFeature
    {
        private Action? starting;

        public override void OnStarting(Func<object, Task> callback, object state) =>
            starting += () => callback(state).GetAwaiter().GetResult();

        public void Start() => starting?.Invoke();
    }
}

/// <summary>A visitor's session, as its cookie holds it between requests.</summary>
public sealed class TestSession
{
    private readonly CookieJar jar;
    private readonly Uri address;

    internal TestSession(CookieJar jar, Uri address)
    {
        this.jar = jar;
        this.address = address;
    }

    /// <summary>The keys that have a value.</summary>
    public IReadOnlyCollection<string> Keys => jar.RequestTo(address).GetSession().Keys;

    /// <summary>A value, or null. Setting one signs a visitor in without the form.</summary>
    public string? this[string key]
    {
        get => jar.RequestTo(address).GetSession()[key];
        set => jar.ChangeSession(address, session => session[key] = value);
    }
}

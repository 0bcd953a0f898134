using Microsoft.Net.Http.Headers;

namespace Ludo;

/// <summary>One of the framework's own cookies, whose values need no escaping.</summary>
/// <param name="Name">Its name.</param>
/// <param name="Attributes">What follows its value, apart from the path, the age and <c>Secure</c>.</param>
/// <param name="MaxAge">How long the browser keeps it; null for as long as it stays open.</param>
/// <param name="IsSecure">Whether it is <c>Secure</c> on plain HTTP too.</param>
internal sealed record Cookie(string Name, string Attributes, TimeSpan? MaxAge, bool IsSecure)
{
    public static bool IsHostOnly(string name) => name.StartsWith("__Host-", StringComparison.OrdinalIgnoreCase);

    /// <summary>Tells caches that a response depends on the visitor's cookies.</summary>
    public static void AddToVary(IHeaderDictionary headers)
    {
        foreach (var name in headers.Vary)
        {
            if (name == HeaderNames.Cookie)
                return;
        }

        headers.Append(HeaderNames.Vary, HeaderNames.Cookie);
    }

    public bool IsIn(HttpRequest request) => ValuesIn(request) is not null;

    /// <summary>Its values, of which a browser may send one for each path and domain.</summary>
    /// <remarks>
    /// It splits at semicolons alone, as browsers do, so that a neighbour with a stray quote or bracket hides nothing.
    /// </remarks>
    public List<string>? ValuesIn(HttpRequest request)
    {
        List<string>? values = null;
        foreach (var header in TrackedHeaders.Untracked(request).Cookie)
        {
            // Most requests lack most of these cookies, and one search is quicker than splitting.
            if (header?.Contains(Name, StringComparison.Ordinal) != true)
                continue;
            foreach (var range in header.AsSpan().Split(';'))
            {
                var pair = header.AsSpan(range).Trim();
                if (pair.StartsWith(Name, StringComparison.Ordinal) && pair[Name.Length..] is ['=', .. var value])
                    (values ??= []).Add(value.ToString());
            }
        }

        return values;
    }

    public void Set(HttpContext http, string value) =>
        http.Response.Headers.Append(HeaderNames.SetCookie, Header(http.Request, value, MaxAge));

    public void Delete(HttpContext http) =>
        http.Response.Headers.Append(HeaderNames.SetCookie, Header(http.Request, "", TimeSpan.Zero));

    /// <summary>The bytes that it takes beside its value.</summary>
    public int Overhead(HttpRequest request) => Header(request, "", MaxAge).Length;

    private string Header(HttpRequest request, string value, TimeSpan? maxAge)
    {
        // Browsers take a __Host- cookie only for the whole site.
        var path = request.PathBase.HasValue && !IsHostOnly(Name) ? request.PathBase.ToUriComponent() : "/";
        var age = maxAge is { } span ? FormattableString.Invariant($"; Max-Age={Math.Ceiling(span.TotalSeconds)}") : "";
        return $"{Name}={value}; Path={path}{age}{Attributes}{(IsSecure || request.IsHttps ? "; Secure" : "")}";
    }
}

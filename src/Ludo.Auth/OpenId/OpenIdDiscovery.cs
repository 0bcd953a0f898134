using System.Globalization;
using System.Xml;
using System.Xml.Linq;

namespace Ludo.Auth;

/// <summary>A provider that a URL names.</summary>
/// <param name="Endpoint">Where it is.</param>
/// <param name="LocalId">What the provider calls the user, if the id is delegated.</param>
/// <param name="IsServer">The URL is the provider's own, and no user's.</param>
internal sealed record OpenIdService(string Endpoint, string? LocalId, bool IsServer);

/// <summary>
/// Finds the providers that a URL names, by Yadis and then in HTML (OpenID Authentication 2.0, section 7).
/// </summary>
internal sealed class OpenIdDiscovery(Backchannel backchannel)
{
    private const string XrdsType = "application/xrds+xml";
    private const string XrdsHeader = "X-XRDS-Location";
    private const string ServerType = "http://specs.openid.net/auth/2.0/server";
    private const string SignOnType = "http://specs.openid.net/auth/2.0/signon";
    private const int MaxRedirects = 5;
    private const int MaxLength = 2000;

    private static readonly XNamespace Xrd = "xri://$xrd*($v*2.0)";

    /// <summary>The URL that a typed id stands for (section 7.2).</summary>
    public static string Normalize(string typed)
    {
        var text = typed.Trim();
        if (
            text is ['=' or '@' or '+' or '$' or '!' or '(', ..]
            || text.StartsWith("xri://", StringComparison.OrdinalIgnoreCase)
        )
            throw Failures.Refused(
                "bad_id",
                $"{Failures.Quote(text)} is an XRI, and those can no longer be resolved. An OpenID is a web address."
            );
        return WebUrl(text.Contains("://", StringComparison.Ordinal) ? text : "http://" + text)
            ?? throw Failures.Refused("bad_id", $"{Failures.Quote(text)} is not an OpenID, which is a web address.");
    }

    /// <summary>An http or https URL in its normal form and without a fragment; null for any other text.</summary>
    public static string? WebUrl(string? text) =>
        text?.Length <= MaxLength
        && Uri.TryCreate(text, UriKind.Absolute, out var url)
        && url is { Scheme: "http" or "https", UserInfo: "" }
        && HasName(url)
            ? url.GetLeftPart(UriPartial.Query)
            : null;

    /// <summary>
    /// The id, which is where the URL's redirects end, and its providers with the preferred one first.
    /// </summary>
    public async Task<(string Id, List<OpenIdService> Services)> Discover(
        string url,
        CancellationToken cancellationToken
    )
    {
        var page = await Get(url, $"{XrdsType}, text/html;q=0.8, */*;q=0.1", cancellationToken);
        var id = WebUrl(page.Url.AbsoluteUri);
        if (id is null || !page.IsSuccess)
            return (url, []);

        if (page.ContentType == XrdsType)
        {
            if (await FromXrds(page) is [_, ..] own)
                return (id, own);
            page = await Get(id, "text/html", cancellationToken);
            if (!page.IsSuccess || WebUrl(page.Url.AbsoluteUri) != id)
                return (id, []);
        }

        var head = HtmlHead.Read(await page.ReadString(cancellationToken));
        string? Find(string tag, string key, string word, string attribute)
        {
            foreach (var element in head.Where(element => element.Tag == tag))
            {
                var words = element.Attributes.GetValueOrDefault(key, "").Split();
                if (words.Contains(word, StringComparer.OrdinalIgnoreCase))
                    return element.Attributes.GetValueOrDefault(attribute);
            }

            return null;
        }

        List<OpenIdService> linked = [];
        if (WebUrl(Find("link", "rel", "openid2.provider", "href")) is { } endpoint)
        {
            var localId = Find("link", "rel", "openid2.local_id", "href");
            linked.Add(new(endpoint, string.IsNullOrEmpty(localId) ? null : localId, IsServer: false));
        }
        var xrdsUrl = page.Headers[XrdsHeader].FirstOrDefault() ?? Find("meta", "http-equiv", XrdsHeader, "content");
        if (WebUrl(xrdsUrl) is not { } location)
            return (id, linked);
        try
        {
            var xrds = await Get(location, XrdsType, cancellationToken);
            var listed = await FromXrds(xrds);
            return (id, listed.Count > 0 ? listed : linked);
        }
        catch (SignInException) when (linked.Count > 0)
        {
            return (id, linked);
        }
    }

    // A host that has no ASCII form passes as a URL, and fails only when it is used.
    private static bool HasName(Uri url)
    {
        try
        {
            return url.IdnHost.Length is > 0 and < 255;
        }
        catch (UriFormatException)
        {
            return false;
        }
    }

    private static async Task<List<OpenIdService>> FromXrds(WSResponse reply)
    {
        try
        {
            var services = reply.IsSuccess
                ? (await reply.ReadXml()).Root!.Elements(Xrd + "XRD").LastOrDefault()?.Elements(Xrd + "Service")
                : null;
            return
            [
                .. from type in new[] { ServerType, SignOnType }
                from service in ByPriority(services ?? [])
                where service.Elements(Xrd + "Type").Any(item => item.Value.Trim() == type)
                let localId = type == SignOnType ? service.Element(Xrd + "LocalID")?.Value.Trim() : null
                from endpoint in ByPriority(service.Elements(Xrd + "URI"))
                    .Select(item => WebUrl(item.Value.Trim()))
                    .OfType<string>()
                select new OpenIdService(endpoint, localId is "" ? null : localId, type == ServerType),
            ];
        }
        catch (XmlException)
        {
            return [];
        }
    }

    private static IEnumerable<XElement> ByPriority(IEnumerable<XElement> elements) =>
        elements.OrderBy(item =>
            int.TryParse(item.Attribute("priority")?.Value, CultureInfo.InvariantCulture, out var priority)
                ? priority
                : int.MaxValue
        );

    private Task<WSResponse> Get(string url, string accept, CancellationToken cancellationToken) =>
        backchannel.Send(
            HttpMethod.Get,
            backchannel.ToUntrusted(url).WithRedirects(MaxRedirects).WithHeader("Accept", accept),
            cancellationToken
        );
}

using Microsoft.Extensions.Primitives;
using Microsoft.Net.Http.Headers;

namespace Ludo;

/// <summary>Gives a request its <c>Format</c>.</summary>
public static class FormatNegotiation
{
    private static readonly string[] ByPreference = ["html", "json", "xml", "txt"];

    /// <param name="request">The request.</param>
    extension(HttpRequest request)
    {
        /// <summary>The format of the response, such as <c>html</c>, <c>json</c>, <c>xml</c> or <c>txt</c>.</summary>
        /// <remarks>
        /// It is the route's <c>format</c> argument, else the best of those four in <c>Accept</c>, else <c>html</c>.
        /// </remarks>
        public string Format
        {
            get =>
                request.HttpContext.Feature<ChosenFormat>()?.Name ?? FromRoute(request) ?? Negotiate(request) ?? "html";
            set => request.HttpContext.Features.Set(new ChosenFormat(value));
        }
    }

    /// <summary>The format that a request prefers. Its response tells caches that this was asked.</summary>
    internal static string? Negotiate(HttpRequest request)
    {
        var response = request.HttpContext.Response;
        if (!response.HasStarted)
            response.OnStarting(Starting, response);
        return Negotiate(request.Headers.Accept);

        static Task Starting(object response)
        {
            VaryByAccept((HttpResponse)response);
            return Task.CompletedTask;
        }
    }

    internal static void VaryByAccept(HttpResponse response)
    {
        var vary = response.Headers.GetCommaSeparatedValues(HeaderNames.Vary);
        if (!vary.Contains(HeaderNames.Accept, StringComparer.OrdinalIgnoreCase))
            response.Headers.Append(HeaderNames.Vary, HeaderNames.Accept);
    }

    /// <summary>
    /// The format with the highest weight. A named type beats a wildcard; then HTML, JSON, XML and text rank in that
    /// order.
    /// </summary>
    internal static string? Negotiate(StringValues accept)
    {
        if (accept.Count == 0 || accept[0] is null or "" or "*/*")
            return "html";
        if (!MediaTypeHeaderValue.TryParseList(accept, out var types))
            return null;

        string? best = null;
        (double Weight, bool IsNamed) bestRank = (0, true);
        foreach (var format in ByPreference)
        {
            var named = types.Where(type => FormatOf(type) == format).Max(Weight);
            var rank = (named ?? types.Where(type => type.MatchesAllTypes).Max(Weight) ?? 0, named is not null);
            if (rank.CompareTo(bestRank) > 0)
            {
                best = format;
                bestRank = rank;
            }
        }

        return best;
    }

    private static double? Weight(MediaTypeHeaderValue type) => type.Quality ?? 1;

    private static string? FormatOf(MediaTypeHeaderValue type) =>
        type.MediaType.Value?.ToLowerInvariant() switch
        {
            "text/html" or "application/xhtml+xml" or "text/*" => "html",
            "application/json" or "application/problem+json" or "text/javascript" => "json",
            "application/xml" or "text/xml" => "xml",
            "text/plain" => "txt",
            _ => null,
        };

    private static string? FromRoute(HttpRequest request)
    {
        if (request.HttpContext.Endpoint() is not LudoEndpoint { Route: var route })
            return null;

        var values = route.Values(request);
        return values.FirstOrDefault(value => value.Name.Equals("format", StringComparison.OrdinalIgnoreCase)).Value;
    }

    private sealed record ChosenFormat(string Name);
}

using Microsoft.Net.Http.Headers;

namespace Ludo;

/// <summary>The content types of the template formats, and the choice among them.</summary>
internal static class ViewFormats
{
    public static string ContentType(string format) =>
        format switch
        {
            "html" => "text/html; charset=utf-8",
            "xml" => "application/xml; charset=utf-8",
            "json" => "application/json; charset=utf-8",
            "csv" => "text/csv; charset=utf-8",
            _ => "text/plain; charset=utf-8",
        };

    /// <summary>
    /// The request's format if the view has it, else the one that <c>Accept</c> weighs highest, else the first.
    /// </summary>
    public static string Choose(HttpRequest request, IReadOnlyList<string> formats)
    {
        // A request's format falls back to html, which must not beat an Accept of text/csv.
        var wanted = request.Format;
        if (
            formats.Contains(wanted)
            && (wanted != "html" || FormatNegotiation.Negotiate(request.Headers.Accept) is not null)
        )
            return wanted;
        if (!MediaTypeHeaderValue.TryParseList(request.Headers.Accept, out var accepted))
            return formats[0];
        return formats.MaxBy(format => Weight(format, accepted))!;
    }

    // The most specific range that covers a type gives its weight, and breaks a tie.
    private static (double Quality, int Precision) Weight(string format, IList<MediaTypeHeaderValue> accepted)
    {
        var type = ContentType(format);
        (double Quality, int Precision) weight = default;
        foreach (var range in accepted)
        {
            var name = range.MediaType.ToString();
            var precision = range switch
            {
                { MatchesAllTypes: true } => 1,
                { MatchesAllSubTypes: true } => type.StartsWith(name[..^1], StringComparison.OrdinalIgnoreCase) ? 2 : 0,
                _ when type.StartsWith(name + ";", StringComparison.OrdinalIgnoreCase) => 3,
                _ => (format, name) is ("xml", "text/xml") ? 3 : 0,
            };
            if (precision > weight.Precision)
                weight = (range.Quality ?? 1, precision);
        }

        return weight.Quality > 0 ? weight : default;
    }
}

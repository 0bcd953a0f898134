using System.Text.RegularExpressions;

namespace Ludo.Dev;

/// <summary>The parts of a request as a dev page shows them: with secrets masked, and long values cut.</summary>
internal static partial class MaskedRequest
{
    private const string Mask = "********";
    private const int MaxValues = 100;
    private const int MaxLength = 200;

    /// <summary>The path, or the route's pattern if a secret is part of the path.</summary>
    public static string Path(HttpContext http)
    {
        var route = (http.GetEndpoint() as LudoEndpoint)?.Route;
        return route?.Captures.Any(capture => SecretNames.Contains(capture.Name)) == true
            ? route.Info.Path
            : $"{http.Request.PathBase}{http.Request.Path}";
    }

    /// <summary>The name and the value of each parameter. A request whose input is refused has none.</summary>
    public static List<string[]> Parameters(HttpContext http)
    {
        try
        {
            var values = new Params(http);
            return [.. values.Names.Take(MaxValues).Select(name => Row(name, string.Join(", ", values.GetAll(name))))];
        }
        catch (BadHttpRequestException)
        {
            return [];
        }
    }

    public static IEnumerable<string[]> Headers(HttpContext http) =>
        http
            .Request.Headers.Where(header => !IgnoredHeader().IsMatch(header.Key))
            .Select(header => new[] { header.Key + ":", DisplayValue(header.Key, header.Value.ToString()) });

    private static string[] Row(string name, string value) => [Cut(name), DisplayValue(name, value)];

    // The previous page's URL can hold any of that page's values.
    private static string DisplayValue(string name, string value)
    {
        if (SecretNames.Contains(name))
            return Mask;

        return name == "Referer" ? value.Split('?')[0] : Cut(value);
    }

    private static string Cut(string text) => text.Length > MaxLength ? text[..MaxLength] + "…" : text;

    [GeneratedRegex(
        "^(sec-|Connection$|Upgrade-Insecure|Accept-Encoding$)",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex IgnoredHeader();
}

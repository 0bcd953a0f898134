using System.Globalization;
using System.Text;

namespace Ludo.Libs;

/// <summary>Puts values into URLs, so that each stays one value.</summary>
internal static class UrlText
{
    private const string Placeholder = "%s";

    public static Uri Parse(string url, ReadOnlySpan<object?> arguments) =>
        Uri.TryCreate(arguments.IsEmpty ? url : Fill(url, arguments), UriKind.Absolute, out var parsed) && IsWeb(parsed)
            ? parsed
            : throw new ArgumentException(
                $"'{url.Split('?')[0]}' is not a valid URL. "
                    + "Start it with http:// or https://, and use %s for single values only.",
                nameof(url)
            );

    /// <summary>
    /// Whether it can be called. A host that has no ASCII form passes as a URL, and would fail only when it is used.
    /// </summary>
    public static bool IsWeb(Uri url)
    {
        try
        {
            return url is { Scheme: "http" or "https", IdnHost.Length: > 0 and < 255 };
        }
        catch (UriFormatException)
        {
            return false;
        }
    }

    public static Uri AddQuery(Uri url, string name, object value)
    {
        var separator = url.Query.Length switch
        {
            0 => "?",
            1 => "",
            _ => "&",
        };
        return new($"{url.GetLeftPart(UriPartial.Query)}{separator}{Encode(name)}={Encode(value)}{url.Fragment}");
    }

    /// <summary>A redirect's target, with the request's fragment if it has none (RFC 9110, section 10.2.2).</summary>
    public static Uri InheritFragment(Uri target, Uri requested) =>
        target.Fragment.Length > 0 || requested.Fragment.Length == 0
            ? target
            : new(target.AbsoluteUri + requested.Fragment);

    /// <summary>A URL for a message: without its query and its user, which may hold secrets.</summary>
    public static string ForDisplay(Uri url) =>
        url.GetComponents(UriComponents.SchemeAndServer | UriComponents.Path, UriFormat.UriEscaped);

    /// <summary>A value as other programs expect it, whatever the machine's culture.</summary>
    public static string Invariant(object? value) =>
        value switch
        {
            bool flag => flag ? "true" : "false",
            DateTime or DateTimeOffset or DateOnly or TimeOnly => ((IFormattable)value).ToString(
                "O",
                CultureInfo.InvariantCulture
            ),
            _ => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
        };

    private static string Encode(object? value) => Uri.EscapeDataString(Invariant(value));

    private static string Fill(string url, ReadOnlySpan<object?> arguments)
    {
        var placeholders = url.AsSpan().Count(Placeholder);
        if (placeholders != arguments.Length)
            throw new ArgumentException(
                $"'{url.Split('?')[0]}' has {placeholders} of %s and {arguments.Length} arguments. Give one for each.",
                nameof(arguments)
            );

        var text = new StringBuilder(url.Length + 32);
        var next = 0;
        var query = url.AsSpan().IndexOfAny('?', '#');
        foreach (var argument in arguments)
        {
            var position = url.IndexOf(Placeholder, next, StringComparison.Ordinal);
            var value = Encode(argument);

            // No encoding keeps these from meaning a folder.
            if (value is "." or ".." && (query < 0 || position < query))
                throw new ArgumentException(
                    $"'{value}' cannot be a value in a path, since it would lead to another path.",
                    nameof(arguments)
                );
            text.Append(url, next, position - next).Append(value);
            next = position + Placeholder.Length;
        }

        return text.Append(url.AsSpan(next)).ToString();
    }
}

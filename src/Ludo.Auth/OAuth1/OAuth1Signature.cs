using System.Net;
using System.Security.Cryptography;
using System.Text;

namespace Ludo.Auth;

/// <summary>Signs a message as RFC 5849, section 3.4, says.</summary>
internal static class OAuth1Signature
{
    public const string Sha256 = "HMAC-SHA256";

    /// <summary>Gives a message the Authorization header, with the protocol's values and their signature.</summary>
    public static async Task Add(
        HttpRequestMessage message,
        IReadOnlyList<(string Name, string Value)> protocol,
        string consumerSecret,
        string tokenSecret
    )
    {
        var isForm = "application/x-www-form-urlencoded".Equals(
            message.Content?.Headers.ContentType?.MediaType,
            StringComparison.OrdinalIgnoreCase
        );
        var form = isForm ? Encoding.Latin1.GetString(await message.Content!.ReadAsByteArrayAsync()) : "";
        var text = BaseString(message.Method.Method, AsServerSeesIt(message), form, protocol);
        var hash = protocol.Contains(("oauth_signature_method", Sha256))
            ? HashAlgorithmName.SHA256
            : HashAlgorithmName.SHA1;
        var key = $"{Encode(consumerSecret)}&{Encode(tokenSecret)}";
        var signature = Convert.ToBase64String(
            CryptographicOperations.HmacData(hash, Encoding.ASCII.GetBytes(key), Encoding.ASCII.GetBytes(text))
        );
        var pairs = protocol
            .Append((Name: "oauth_signature", Value: signature))
            .Select(pair => $"{pair.Name}=\"{Encode(pair.Value)}\"");
        message.Headers.Authorization = new("OAuth", string.Join(", ", pairs));
    }

    /// <summary>The text that is signed. Each character of <paramref name="form"/> is one byte of the body.</summary>
    public static string BaseString(
        string method,
        Uri url,
        string form,
        IEnumerable<(string Name, string Value)> protocol
    )
    {
        var pairs = Pairs(url.Query is ['?', .. var query] ? query : "")
            .Concat(Pairs(form))
            .Concat(protocol.Select(pair => (Name: Encode(pair.Name), Value: Encode(pair.Value))))
            .Where(pair => pair.Name != "oauth_signature")
            .OrderBy(pair => pair.Name, StringComparer.Ordinal)
            .ThenBy(pair => pair.Value, StringComparer.Ordinal);

        // As in the Host header.
        var host =
            (url.HostNameType == UriHostNameType.IPv6 ? url.Host : url.IdnHost)
            + (url.IsDefaultPort ? "" : $":{url.Port}");
        var parameters = string.Join('&', pairs.Select(pair => $"{pair.Name}={pair.Value}"));
        var baseUri = $"{url.Scheme}://{host}{url.AbsolutePath}";
        return $"{Encode(method.ToUpperInvariant())}&{Encode(baseUri)}&{Encode(parameters)}";
    }

    private static string Encode(string text) => Uri.EscapeDataString(text);

    // Section 3.4.1.2: the host and the port are those of the Host header.
    private static Uri AsServerSeesIt(HttpRequestMessage message)
    {
        var url = message.RequestUri!;
        return message.Headers.Host is { } host ? new Uri($"{url.Scheme}://{host}{url.PathAndQuery}") : url;
    }

    private static IEnumerable<(string Name, string Value)> Pairs(string encoded) =>
        encoded
            .Split('&', StringSplitOptions.RemoveEmptyEntries)
            .Select(pair => pair.Split('=', 2))
            .Select(pair => (Reencode(pair[0]), Reencode(pair.ElementAtOrDefault(1) ?? "")));

    // Byte by byte, since a value need not be UTF-8.
    private static string Reencode(string encoded)
    {
        var sent = Encoding.Latin1.GetBytes(encoded);
        var text = new StringBuilder();
        foreach (var value in WebUtility.UrlDecodeToBytes(sent, 0, sent.Length))
        {
            var isUnreserved = char.IsAsciiLetterOrDigit((char)value) || (char)value is '-' or '.' or '_' or '~';
            if (isUnreserved)
                text.Append((char)value);
            else
                text.Append('%').Append(Convert.ToHexString([value]));
        }

        return text.ToString();
    }
}

using System.Globalization;
using System.Net;
using Microsoft.Extensions.Configuration;

namespace Ludo.Memcached;

/// <summary>Where a server is, and its credentials if it requires authentication.</summary>
internal sealed record Address(string Host, int Port, string? Credentials)
{
    private const int DefaultPort = 11211;

    public EndPoint EndPoint =>
        IPAddress.TryParse(Host, out var number) ? new IPEndPoint(number, Port) : new DnsEndPoint(Host, Port);

    /// <summary>
    /// Reads <c>memcached.host</c> and each <c>memcached.N.host</c>. Any of them may list several servers.
    /// </summary>
    public static IReadOnlyList<Address> AllIn(IConfiguration config)
    {
        var credentials = config["memcached.user"] is { Length: > 0 } user
            ? $"{user} {config["memcached.password"]}"
            : null;
        var numbered = config.GetSection("memcached").GetChildren().Where(child => child.Key.All(char.IsAsciiDigit));
        Address[] all =
        [
            .. from key in numbered.Select(child => $"memcached.{child.Key}.host").Prepend("memcached.host")
            from item in config.GetList(key)
            from text in item.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries)
            select Parse(text, credentials)
                ?? throw config.Invalid(
                    key,
                    $"'{text}' is not a server. Write HOST:PORT, as in 127.0.0.1:{DefaultPort}."
                ),
        ];
        return all.Length > 0
            ? [.. all.Distinct()]
            : throw config.Invalid("memcached", $"It names no server. Add memcached.host=127.0.0.1:{DefaultPort}.");
    }

    public override string ToString() => string.Create(CultureInfo.InvariantCulture, $"{Host}:{Port}");

    private static Address? Parse(string text, string? credentials) =>
        text.AsSpan().IndexOfAny("/@?#\\") < 0
        && Uri.TryCreate("memcached://" + text, UriKind.Absolute, out var url)
        && url is { Host: not "", Port: not 0 }
            ? new Address(url.Host, url.Port < 0 ? DefaultPort : url.Port, credentials)
            : null;
}

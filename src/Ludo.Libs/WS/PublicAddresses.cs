using System.Net;
using System.Net.Sockets;

namespace Ludo.Libs;

/// <summary>
/// Connects only to the public internet. It connects to the very address that it checked, so DNS rebinding gains
/// nothing.
/// </summary>
internal static class PublicAddresses
{
    // What IANA's special-purpose registries do not call globally reachable, with multicast, and the ranges that tunnel
    // to IPv4.
    private static readonly IPNetwork[] Special = Array.ConvertAll(
        [
            "0.0.0.0/8",
            "10.0.0.0/8",
            "100.64.0.0/10",
            "127.0.0.0/8",
            "169.254.0.0/16",
            "172.16.0.0/12",
            "192.0.0.0/24",
            "192.0.2.0/24",
            "192.88.99.0/24",
            "192.168.0.0/16",
            "198.18.0.0/15",
            "198.51.100.0/24",
            "203.0.113.0/24",
            "224.0.0.0/3",
            "2001::/23",
            "2001:db8::/32",
            "2002::/16",
            "3fff::/20",
        ],
        (string range) => IPNetwork.Parse(range)
    );

    private static readonly IPNetwork GlobalUnicast = IPNetwork.Parse("2000::/3");

    // How a network that has only IPv6 reaches the IPv4 address in the last four bytes.
    private static readonly IPNetwork Translated = IPNetwork.Parse("64:ff9b::/96");

    public static bool IsPublic(IPAddress address)
    {
        if (address.IsIPv4MappedToIPv6 || Translated.Contains(address))
            address = new IPAddress(address.GetAddressBytes().AsSpan(12));
        return (address.AddressFamily == AddressFamily.InterNetwork || GlobalUnicast.Contains(address))
            && !Array.Exists(Special, range => range.Contains(address));
    }

    public static async ValueTask<Stream> Connect(
        SocketsHttpConnectionContext context,
        CancellationToken cancellationToken
    )
    {
        var host = context.DnsEndPoint.Host;
        var port = context.DnsEndPoint.Port;
        var found = IPAddress.TryParse(host, out var literal)
            ? [literal]
            : await Dns.GetHostAddressesAsync(host, cancellationToken);
        if (Array.FindAll(found, IsPublic) is not [_, ..] allowed)
            throw new PrivateAddressException($"{host} is not on the public internet.");

        var socket = new Socket(SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
        try
        {
            await socket.ConnectAsync(allowed, port, cancellationToken);
            return new NetworkStream(socket, ownsSocket: true);
        }
        catch
        {
            socket.Dispose();
            throw;
        }
    }
}

/// <summary>
/// A request made with <see cref="WSRequest.PublicOnly"/> led to this machine or to a private network. Nothing was sent
/// there.
/// </summary>
/// <param name="message">Which host it was.</param>
public sealed class PrivateAddressException(string message)
    : HttpRequestException(HttpRequestError.ConnectionError, message);

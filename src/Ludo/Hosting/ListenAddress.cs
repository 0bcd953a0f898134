using System.Net;
using System.Net.Sockets;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Connections;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.Configuration;

namespace Ludo;

/// <summary>Where the server listens.</summary>
internal static class ListenAddress
{
    private const int DefaultPort = 9000;
    private const int Off = -1;

    /// <summary>
    /// Uses ASP.NET Core's <c>urls</c> if it is set, else the ports and addresses of the conf. Outside prod the default
    /// is loopback.
    /// </summary>
    public static void Apply(WebApplicationBuilder builder, LudoEnvironment environment)
    {
        var urls = Urls(builder.Configuration, environment.Mode);
        builder.WebHost.UseUrls(urls).UseSetting(WebHostDefaults.HttpPortsKey, "");
        if (urls.Contains("https:", StringComparison.OrdinalIgnoreCase))
            Certificates.Apply(builder, builder.Configuration, environment);
    }

    public static string Urls(IConfiguration config, LudoMode mode)
    {
        if (config[WebHostDefaults.ServerUrlsKey] is { Length: > 0 } urls)
            return urls;

        // .NET's container images name their port in ASPNETCORE_HTTP_PORTS.
        var defaultPort = int.TryParse(config[WebHostDefaults.HttpPortsKey], out var given) ? given : DefaultPort;
        string?[] candidates = [Url("http", defaultPort, config, mode), Url("https", Off, config, mode)];
        var enabled = candidates.OfType<string>().ToList();
        if (enabled.Count == 0)
            throw config.Invalid("http.port", "It is off, and https.port is not set. Set one of them.");

        return string.Join(';', enabled);
    }

    /// <summary>Starts the server, or says why it cannot listen.</summary>
    public static async Task Start(WebApplication app)
    {
        try
        {
            await app.StartAsync();
        }
        catch (Exception exception)
            when (exception is SocketException or IOException { InnerException: AddressInUseException })
        {
            var cause =
                exception is SocketException ? exception.Message.TrimEnd('.') : "Another program is using that port";
            var fix =
                exception is SocketException
                    ? "Check http.address and http.port."
                    : "Stop it, or choose another port with --http.port=9001.";
            throw new LudoException(
                "LUDO5001",
                $"Cannot listen on {app.Configuration[WebHostDefaults.ServerUrlsKey]}. {cause}. {fix}",
                innerException: exception
            );
        }
    }

    private static string? Url(string scheme, int defaultPort, IConfiguration config, LudoMode mode)
    {
        var port = config[$"{scheme}.port"] is "disabled" or "off"
            ? Off
            : config.GetNumber($"{scheme}.port", defaultPort);
        if (port == Off)
            return null;
        if (port is < 0 or > IPEndPoint.MaxPort)
            throw config.Invalid(
                $"{scheme}.port",
                $"{port} is not a port. Use 1 to 65535, 0 for any free one, or disabled."
            );
        var key = string.IsNullOrEmpty(config[$"{scheme}.address"]) ? "http.address" : $"{scheme}.address";
        var host = config[key] switch
        {
            null or "" => mode == LudoMode.Prod ? "*" : "127.0.0.1",
            "localhost" => "127.0.0.1",
            var text when IPAddress.TryParse(text, out var address) => AsUrlHost(address),
            var text => throw config.Invalid(
                key,
                $"'{text}' is not an IP address. Use 127.0.0.1 for this machine alone, or 0.0.0.0 for all."
            ),
        };
        return $"{scheme}://{host}:{port}";
    }

    private static string AsUrlHost(IPAddress address) =>
        address.AddressFamily == AddressFamily.InterNetworkV6 ? $"[{address}]" : $"{address}";
}

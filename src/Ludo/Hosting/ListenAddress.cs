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

    /// <summary>Uses ASP.NET Core's <c>urls</c> if it is set, else <c>http.address</c> and <c>http.port</c>. Outside prod the default is loopback.</summary>
    public static void Apply(WebApplicationBuilder builder, LudoEnvironment environment) =>
        builder.WebHost.UseUrls(Urls(builder.Configuration, environment.Mode)).UseSetting(WebHostDefaults.HttpPortsKey, "");

    public static string Urls(IConfiguration config, LudoMode mode)
    {
        if (config[WebHostDefaults.ServerUrlsKey] is { Length: > 0 } urls) return urls;

        // .NET's container images name their port in ASPNETCORE_HTTP_PORTS.
        var port = config.GetNumber("http.port", int.TryParse(config[WebHostDefaults.HttpPortsKey], out var given) ? given : DefaultPort);
        if (port is < 0 or > IPEndPoint.MaxPort) throw config.Invalid("http.port", $"{port} is not a port. Use 1 to 65535, or 0 for any free one.");
        var host = config["http.address"] switch
        {
            null or "" => mode == LudoMode.Prod ? "*" : "127.0.0.1",
            "localhost" => "127.0.0.1",
            var text when IPAddress.TryParse(text, out var address) => address.AddressFamily == AddressFamily.InterNetworkV6 ? $"[{address}]" : $"{address}",
            var text => throw config.Invalid("http.address", $"'{text}' is not an IP address. Use 127.0.0.1 for this machine alone, or 0.0.0.0 for all."),
        };
        return $"http://{host}:{port}";
    }

    /// <summary>Starts the server, or says why it cannot listen.</summary>
    public static async Task Start(WebApplication app)
    {
        try
        {
            await app.StartAsync();
        }
        catch (Exception exception) when (exception is SocketException or IOException { InnerException: AddressInUseException })
        {
            var cause = exception is SocketException ? exception.Message.TrimEnd('.') : "Another program is using that port";
            throw new LudoException(
                "LUDO5001",
                $"Cannot listen on {app.Configuration[WebHostDefaults.ServerUrlsKey]}. {cause}. " +
                (exception is SocketException ? "Check http.address and http.port." : "Stop it, or choose another port with --http.port=9001."),
                innerException: exception);
        }
    }
}

using System.Net;
using System.Text.Json;
using System.Text.Json.Nodes;
using Microsoft.Extensions.Configuration;

namespace Ludo;

/// <summary>
/// The commands <c>status</c> and <c>munin</c>, of the published program and of <c>ludo</c>. They ask a running
/// application over HTTP.
/// </summary>
internal sealed class StatusClient(IConfiguration config, string defaultName)
{
    private const string NoStatus = "LUDO5031";

    private static readonly TimeSpan RequestTimeout = TimeSpan.FromSeconds(5);

    private string Name => config["application.name"] is { Length: > 0 } name ? name : defaultName;

    /// <summary>Reads the conf as prod does, but for the secret, which whoever monitors should not have.</summary>
    public static StatusClient For(string root, string name, string[] settings)
    {
        var conf = ConfigurationLoader.Load(
            root,
            LudoMode.Prod,
            [.. settings, $"--{ApplicationSecret.Key}={ApplicationSecret.Create()}"],
            isPartial: true
        );
        return new StatusClient(
            new ConfigurationBuilder().AddEnvironmentVariables("ASPNETCORE_").Add(conf.Source).Build(),
            name
        );
    }

    public async Task PrintStatus(bool asJson, TextWriter output)
    {
        var report = await Fetch();
        await output.WriteAsync(asJson ? report + "\n" : StatusLayout.Text(report));
    }

    /// <summary>An application that is down is no failure of the plugin: its values are unknown.</summary>
    public async Task PrintMunin(bool isConfig, TextWriter output, TextWriter errors)
    {
        JsonObject? report = null;
        try
        {
            report = await Fetch("?" + Munin.GraphsKey);
        }
        catch (LudoException failure) when (failure.Id == NoStatus)
        {
            await errors.WriteLineAsync(failure.Message);
        }

        await output.WriteAsync(isConfig ? Munin.Config(Name, report) : Munin.Values(Name, report));
    }

    private Uri Address()
    {
        if (config["url"] is { Length: > 0 } given)
        {
            if (
                Uri.TryCreate(given.TrimEnd('/') + "/", UriKind.Absolute, out var url)
                && url.Scheme is "http" or "https"
            )
                return url;

            throw config.Invalid("url", "Write the application's address, such as http://127.0.0.1:9000.");
        }

        var own = BindingAddress.Parse(ListenAddress.Urls(config, LudoMode.Prod).Split(';')[0]);
        var host = own.Host is "*" or "+" or "0.0.0.0" or "[::]" ? "127.0.0.1" : own.Host;
        return new Uri($"{own.Scheme}://{host}:{own.Port}/{config["http.path"]?.Trim('/')}".TrimEnd('/') + "/");
    }

    private async Task<JsonObject> Fetch(string query = "")
    {
        var address = Address();
        var key = config[StatusEndpoints.Key]?.Trim();
        using var handler = new SocketsHttpHandler { UseProxy = !address.IsLoopback, AllowAutoRedirect = false };

        // A certificate names the public host, and what is sent to loopback never leaves this machine.
        if (address.IsLoopback)
            handler.SslOptions.RemoteCertificateValidationCallback = (_, certificate, _, _) => certificate is not null;
        using var client = new HttpClient(handler) { Timeout = RequestTimeout };
        if (!string.IsNullOrEmpty(key))
            client.DefaultRequestHeaders.TryAddWithoutValidation("Authorization", "Bearer " + key);
        try
        {
            using var reply = await client.GetAsync(new Uri(address, "@status.json" + query));
            if (
                reply.IsSuccessStatusCode
                && JsonNode.Parse(await reply.Content.ReadAsStringAsync()) is JsonObject report
            )
                return report;
            var fix =
                reply.StatusCode == HttpStatusCode.Unauthorized
                    ? $"Give this command the server's {StatusEndpoints.Key}, as in LUDO_APPLICATION_STATUSKEY."
                    : $"In prod the status is off until the server has an {StatusEndpoints.Key}. "
                        + "Set one, or check --url.";
            throw new LudoException(NoStatus, $"{address} answered {(int)reply.StatusCode}. {fix}");
        }
        catch (Exception exception) when (exception is HttpRequestException or TaskCanceledException or JsonException)
        {
            var cause = exception is JsonException ? "The answer is not JSON" : exception.Message.TrimEnd('.');
            throw new LudoException(
                NoStatus,
                $"No status came from {address}. {cause}. Start the application, or name it with --url."
            );
        }
    }
}

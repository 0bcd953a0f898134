using System.Net;
using System.Net.Sockets;
using System.Text;
using Ludo.CompilerServices;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;

namespace Ludo.TestKit;

/// <summary>
/// A compiled application on a real Kestrel, at a free port of loopback, with its files in a temporary folder.
/// </summary>
public sealed class RunningApp : IAsyncDisposable
{
    private RunningApp(CompiledApp compiled, WebApplication host, string folder, CapturedLog log)
    {
        (Compiled, Host, Folder, Log) = (compiled, host, folder, log);
        Address = new Uri(host.Urls.First());
        Client = new HttpClient(
            new SocketsHttpHandler
            {
                AllowAutoRedirect = false,
                UseCookies = false,
                UseProxy = false,
            }
        )
        {
            BaseAddress = Address,
            Timeout = TimeSpan.FromSeconds(60),
        };
    }

    public CompiledApp Compiled { get; }

    public WebApplication Host { get; }

    /// <summary>The application's root.</summary>
    public string Folder { get; }

    public Uri Address { get; }

    /// <summary>A client that follows no redirect and keeps no cookie.</summary>
    public HttpClient Client { get; }

    public CapturedLog Log { get; }

    /// <summary>Sends a request whose target goes out exactly as written. Headers are given as "Name: value".</summary>
    public async Task<Reply> Send(string method, string target, HttpContent? content, params string[] headers)
    {
        var url = new Uri(
            Address.GetLeftPart(UriPartial.Authority) + target,
            new UriCreationOptions { DangerousDisablePathAndQueryCanonicalization = true }
        );
        using var request = new HttpRequestMessage(new HttpMethod(method), url) { Content = content };
        foreach (var header in headers.Select(line => line.Split(": ", 2)))
            request.Headers.TryAddWithoutValidation(header[0], header[1]);
        using var response = await Client.SendAsync(request);
        return await Reply.Read(response);
    }

    public Task<Reply> Send(string method, string target, params string[] headers) =>
        Send(method, target, null, headers);

    public Task<Reply> Get(string target, params string[] headers) => Send("GET", target, headers);

    /// <summary>Writes text to a new connection, and returns all that comes back before the server closes it.</summary>
    public async Task<string> Exchange(string requests)
    {
        using var connection = new TcpClient();
        await connection.ConnectAsync(IPAddress.Loopback, Address.Port);
        await connection.GetStream().WriteAsync(Encoding.UTF8.GetBytes(requests));
        using var reader = new StreamReader(connection.GetStream());
        return await reader.ReadToEndAsync().WaitAsync(Client.Timeout);
    }

    public async ValueTask DisposeAsync()
    {
        Client.Dispose();
        await Host.StopAsync();
        await Host.DisposeAsync();
        Directory.Delete(Folder, recursive: true);
    }

    internal static async Task<RunningApp> Start(CompiledApp compiled, StartOptions options)
    {
        var manifest = (ApplicationManifest)
            Activator.CreateInstance(compiled.Assembly.GetType("LudoGenerated.Application")!)!;
        var folder = Directory.CreateTempSubdirectory("ludo-test-").FullName;
        WebApplication? host = null;
        try
        {
            foreach (var (path, content) in compiled.Files.All)
            {
                Directory.CreateDirectory(Path.GetDirectoryName(Path.Combine(folder, path))!);
                await File.WriteAllBytesAsync(Path.Combine(folder, path), content);
            }

            var log = new CapturedLog();
            host = Build(manifest, folder, options, log);
            await ListenAddress.Start(host);
            return new RunningApp(compiled, host, folder, log);
        }
        catch
        {
            if (host is not null)
                await host.DisposeAsync();
            Directory.Delete(folder, recursive: true);
            throw;
        }
    }

    private static WebApplication Build(
        ApplicationManifest manifest,
        string folder,
        StartOptions options,
        CapturedLog log
    )
    {
        string[] secret =
            options.Mode == LudoMode.Prod
                ? ["--application.secret=" + string.Concat(Enumerable.Repeat("t3st", 12))]
                : [];
        string[] args = ["--http.port=0", "--http.address=127.0.0.1", .. secret, .. options.Args];
        var conf = ConfigurationLoader.Load(folder, options.Mode, args, manifest);
        void Adjust(WebApplicationBuilder builder)
        {
            builder.Logging.ClearProviders().AddProvider(log);
            if (options.Time is not null)
                builder.Services.AddSingleton(options.Time);
            options.Adjust?.Invoke(builder);
        }

        if (options.OwnMain is null)
            return StandaloneApplication.Build(manifest, conf, args, Adjust);
        var own = WebApplication.CreateSlimBuilder(new WebApplicationOptions { ContentRootPath = folder });
        Adjust(LudoHost.Add(own, manifest, conf));
        var app = own.Build();
        options.OwnMain(app);
        return app;
    }
}

/// <summary>How a test starts its application.</summary>
public sealed record StartOptions
{
    public LudoMode Mode { get; init; } = LudoMode.Test;

    /// <summary>The command line, such as <c>--http.path=/shop</c>.</summary>
    public IReadOnlyList<string> Args { get; init; } = [];

    /// <summary>The application's clock.</summary>
    public TimeProvider? Time { get; init; }

    /// <summary>Adds or replaces services.</summary>
    public Action<WebApplicationBuilder>? Adjust { get; init; }

    /// <summary>Runs it inside a plain ASP.NET Core application, whose pipeline this sets up.</summary>
    public Action<WebApplication>? OwnMain { get; init; }
}

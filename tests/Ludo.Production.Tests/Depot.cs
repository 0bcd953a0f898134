using System.Net.WebSockets;

namespace Ludo.Production.Tests;

/// <summary>The Depot in prod mode, in a process of its own.</summary>
public sealed class Depot : IDisposable
{
    public const string Key = "key-of-the-status";

    public static readonly string Folder = Path.Combine(Repository.Root, "tests", "Depot");
    public static readonly string Program = Path.Combine(Folder, "bin", "Debug", "net10.0", "Depot.dll");

    private Depot(string[] settings)
    {
        var variables = SampleProcess.InProd(Folder);
        variables["TMPDIR"] = Directory.CreateDirectory(Files.PathOf("tmp")).FullName;
        foreach (var variable in settings.Where(word => word[0] != '-').Select(word => word.Split('=', 2)))
            variables[variable[0]] = variable[1];
        string[] usual = ["--http.port=0", "--http.address=127.0.0.1", $"--mail.smtp.port={PostgresServer.FreePort()}"];
        Process = new ChildProcess(
            Files.Root,
            ["dotnet", Program, .. usual, .. settings.Where(word => word[0] == '-')],
            variables
        );
    }

    public ScratchFolder Files { get; } = new();

    public ChildProcess Process { get; }

    public HttpClient Client { get; private set; } = null!;

    public Uri Address => Client.BaseAddress!;

    /// <summary>Starts it with settings (<c>--key=value</c>) and variables (<c>NAME=value</c>).</summary>
    public static async Task<Depot> Start(params string[] settings)
    {
        var depot = new Depot(settings);
        depot.Client = await depot.Process.Client();
        return depot;
    }

    public static async Task<ClientWebSocket> Socket(Uri address, string path)
    {
        var socket = new ClientWebSocket { Options = { Proxy = null } };
        await socket.ConnectAsync(new Uri($"ws://{address.Authority}{path}"), default);
        return socket;
    }

    /// <summary>Headers are given as "Name: value".</summary>
    public async Task<Reply> Send(string path, HttpContent? content = null, params string[] headers)
    {
        using var request = new HttpRequestMessage(content is null ? HttpMethod.Get : HttpMethod.Post, path)
        {
            Content = content,
        };
        foreach (var header in headers.Select(line => line.Split(": ", 2)))
            request.Headers.TryAddWithoutValidation(header[0], header[1]);
        using var response = await Client.SendAsync(request);
        return await Reply.Read(response);
    }

    public void Dispose()
    {
        Client.Dispose();
        Process.Dispose();
        Files.Dispose();
    }
}

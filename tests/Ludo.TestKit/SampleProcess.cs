namespace Ludo.TestKit;

/// <summary>A sample of this repository, as built, in a process of its own on loopback.</summary>
/// <remarks>
/// The test project references the sample with <c>ReferenceOutputAssembly="false"</c>, so that it is built first.
/// </remarks>
public sealed class SampleProcess : IDisposable
{
    private SampleProcess(ChildProcess process, HttpClient client) => (Process, Client) = (process, client);

    public ChildProcess Process { get; }

    public HttpClient Client { get; }

    public Uri Address => Client.BaseAddress!;

    /// <summary>Starts a sample, such as <c>Shop</c>, on a free port unless a setting names one.</summary>
    public static async Task<SampleProcess> Start(string name, params string[] settings)
    {
        var folder = Path.Combine(Repository.Root, "samples", name.ToLowerInvariant());
        var process = new ChildProcess(
            folder,
            ["dotnet", $"bin/Debug/net10.0/{name}.dll", "--http.port=0", .. settings]
        );
        try
        {
            return new SampleProcess(process, await process.Client());
        }
        catch
        {
            process.Dispose();
            throw;
        }
    }

    /// <summary>
    /// The variables with which a program that was only built runs in prod mode, on its project's folder.
    /// </summary>
    public static Dictionary<string, string> InProd(string folder) =>
        new() { [ApplicationLocation.RootVariable] = folder, ["LUDO_APPLICATION_SECRET"] = new string('s', 32) };

    /// <summary>The full URL of a path.</summary>
    public string Url(string path) => new Uri(Address, path).AbsoluteUri;

    public void Dispose()
    {
        Client.Dispose();
        Process.Dispose();
    }
}

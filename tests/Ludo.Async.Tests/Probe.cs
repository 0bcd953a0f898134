using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Threading.Channels;
using Microsoft.Extensions.DependencyInjection;

namespace Ludo.Async.Tests;

/// <summary>A running application whose code reports its steps to the test, and whose clock the test moves.</summary>
internal sealed class Probe : IAsyncDisposable
{
    /// <summary>
    /// What the application's side needs. <c>steps.Report</c> tells the test, and <c>gate.Task</c> waits for it.
    /// </summary>
    public const string Source = """
        global using Steps = System.Threading.Channels.ChannelWriter<string>;
        global using Gate = System.Threading.Tasks.TaskCompletionSource<string>;
        public static class Reporting { public static void Report(this Steps steps, string step) => steps.TryWrite(step); }
        """;

    public static readonly TimeSpan Patience = TestClock.Patience;

    private readonly Channel<string> steps = Channel.CreateUnbounded<string>();

    public RunningApp App { get; private set; } = null!;

    public TestClock Time { get; } = new();

    public TaskCompletionSource<string> Gate { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public IStreams Streams => App.Host.Services.GetRequiredService<IStreams>();

    /// <summary>The server's certificate, if it speaks TLS.</summary>
    public X509Certificate2? Certificate { get; private set; }

    public bool HasStep => steps.Reader.Count > 0;

    public static async Task<Probe> Start(Lazy<CompiledApp> compiled, params string[] settings)
    {
        var probe = new Probe();
        probe.App = await compiled.Value.Start(
            new()
            {
                Args = settings,
                Time = probe.Time,
                Adjust = builder => builder.Services.AddSingleton(probe.steps.Writer).AddSingleton(probe.Gate),
            }
        );
        return probe;
    }

    public static async Task<Probe> StartWithTls(Lazy<CompiledApp> compiled)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest("CN=chat.test", key, HashAlgorithmName.SHA256);
        var certificate = request.CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(1));
        using var files = new ScratchFolder();
        files["host.pem"] = $"{certificate.ExportCertificatePem()}\n{key.ExportPkcs8PrivateKeyPem()}\n";
        var probe = await Start(
            compiled,
            "--http.port=disabled",
            "--https.port=0",
            $"--certificate.file={files.PathOf("host.pem")}"
        );
        probe.Certificate = certificate;
        return probe;
    }

    /// <summary>Waits for the next steps, and checks them.</summary>
    public async Task Expect(params string[] expected)
    {
        foreach (var step in expected)
            Assert.Equal(step, await Next());
    }

    public Task<string> Next() => steps.Reader.ReadAsync().AsTask().WaitAsync(Patience);

    /// <summary>
    /// Stops the application, which waits for its requests to end, and checks that nothing went wrong in them.
    /// </summary>
    public async Task ExpectQuietLog()
    {
        await App.Host.StopAsync().WaitAsync(Patience);
        Assert.Empty(App.Log.Problems);
    }

    public ValueTask DisposeAsync() => App.DisposeAsync();
}

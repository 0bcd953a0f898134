using Microsoft.Extensions.DependencyInjection;

namespace Ludo.Libs.Tests;

/// <summary>
/// An application that references the package and has nothing else. As a fixture, it is one with the default settings.
/// </summary>
public sealed class LibsApp : IAsyncLifetime
{
    private static readonly Lazy<CompiledApp> Compiled = new(() =>
        new AppFiles { ["conf/routes"] = "GET / 404" }.Compile()
    );

    private RunningApp app = null!;

    public IWS WS => app.Host.Services.GetRequiredService<IWS>();

    public Crypto Crypto => app.Host.Services.GetRequiredService<Crypto>();

    public static async Task<LibsApp> Start(string[] settings, TimeProvider? time = null) =>
        new() { app = await Compiled.Value.Start(new() { Args = settings, Time = time }) };

    public async ValueTask InitializeAsync() => app = await Compiled.Value.Start();

    public ValueTask DisposeAsync() => app.DisposeAsync();
}

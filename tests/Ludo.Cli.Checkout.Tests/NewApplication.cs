[assembly: AssemblyFixture(typeof(Ludo.Cli.Checkout.Tests.NewApplication))]

namespace Ludo.Cli.Checkout.Tests;

/// <summary>
/// An application that the checkout's launcher has made outside the checkout. Each test takes a copy.
/// </summary>
public sealed class NewApplication : IAsyncLifetime, IDisposable
{
    private readonly ScratchFolder scratch = new();

    public static string Launcher { get; } =
        Path.Combine(Repository.Root, OperatingSystem.IsWindows() ? "ludo.cmd" : "ludo");

    public async ValueTask InitializeAsync() => await ChildProcess.Run(scratch.Root, [Launcher, "new", "shop"]);

    public ScratchFolder Copy()
    {
        var copy = new ScratchFolder();
        foreach (var file in Directory.GetFiles(scratch.PathOf("shop"), "*", SearchOption.AllDirectories))
        {
            var name = Path.GetRelativePath(scratch.PathOf("shop"), file);
            copy[name] = "";
            File.Copy(file, copy.PathOf(name), overwrite: true);
        }

        return copy;
    }

    /// <summary>
    /// Starts a command in a copy, with a package cache of its own so that the user's is not filled with test versions.
    /// </summary>
    public static ChildProcess Ludo(ScratchFolder copy, params string[] args) =>
        new(
            copy.Root,
            [Launcher, .. args],
            new Dictionary<string, string> { ["NUGET_PACKAGES"] = copy.PathOf(".packages") }
        );

    public ValueTask DisposeAsync()
    {
        Dispose();
        return default;
    }

    public void Dispose() => scratch.Dispose();
}

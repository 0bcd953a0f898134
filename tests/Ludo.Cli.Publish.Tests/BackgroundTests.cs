using System.Reflection.PortableExecutable;
using System.Text.Json.Nodes;

namespace Ludo.Cli.Publish.Tests;

public sealed class BackgroundTests : IAsyncDisposable
{
    private static readonly string Launcher = Path.Combine(Repository.Root, "ludo");

    private readonly ScratchFolder shop = new();

    [Fact]
    public async Task Start_leaves_a_precompiled_program_running_in_prod_which_status_and_munin_find_and_stop_ends()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "This is a test of the shell launcher.");
        await ChildProcess.Run(shop.Root, [Launcher, "new", "shop"]);
        Assert.StartsWith("error LUDO3008: ", await Refusal("start"));

        string[] start =
        [
            "start",
            $"--application.secret={new string('s', 32)}",
            "--http.address=127.0.0.1",
            "--http.port=0",
            "--http.path=/shop",
        ];
        var url = (await Ludo(start)).Split("Listening on ")[1].Trim();
        using var client = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        Assert.Contains("Shop is running", await client.GetStringAsync($"{url}/shop/"));
        Assert.StartsWith("error LUDO5032: Shop is already running", await Refusal(start));
        using (var program = new PEReader(File.OpenRead(shop.PathOf("shop/.ludo/program/Shop.dll"))))
            Assert.NotEqual(0, program.PEHeaders.CorHeader!.ManagedNativeHeaderDirectory.Size);

        var status = JsonNode.Parse(await Ludo("status", "--json"))!;
        Assert.Equal(
            "prod Application.Index 1",
            $"{status["application"]!["mode"]} {status["actions"]![0]!["name"]} {status["actions"]![0]!["count"]}"
        );
        Assert.Contains("\nserved.value 1\n", await Ludo("munin"));
        Assert.Contains("\nserved.type DERIVE\n", await Ludo("munin", "config"));

        Assert.Equal("Shop has stopped.\n", await Ludo("stop"));
        Assert.Equal("Shop is not running.\n", await Ludo("stop"));
        Assert.StartsWith("error LUDO5031: No status came", await Refusal("status", "--url", url));
        Assert.Contains("Listening on", shop["shop/logs/system.out"]);
    }

    public async ValueTask DisposeAsync()
    {
        if (File.Exists(shop.PathOf("shop/.ludo/server.json")))
            await Ludo("stop");
        shop.Dispose();
    }

    private Task<string> Ludo(params string[] args) => ChildProcess.Run(shop.PathOf("shop"), [Launcher, .. args]);

    private async Task<string> Refusal(params string[] args)
    {
        using var ludo = new ChildProcess(shop.PathOf("shop"), [Launcher, .. args]);
        Assert.Equal(1, await ludo.Exit());
        return ludo.Errors;
    }
}

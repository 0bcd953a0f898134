using System.Reflection.PortableExecutable;
using System.Text.Json.Nodes;

namespace Ludo.Cli.Publish.Tests;

public sealed class BackgroundTests : IClassFixture<BackgroundTests.StoppedShop>
{
    private readonly StoppedShop shop;

    public BackgroundTests(StoppedShop shop)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "These are tests of the shell launcher.");
        this.shop = shop;
    }

    [Fact]
    public void Start_needs_a_secret() => Assert.StartsWith("error LUDO3008: ", shop.Refusal("start without a secret"));

    [Fact]
    public void Start_leaves_the_program_running() => Assert.Contains("Shop is running", shop.HomePage);

    [Fact]
    public void A_second_start_is_refused() =>
        Assert.StartsWith("error LUDO5032: Shop is already running", shop.Refusal("second start"));

    [Fact]
    public void The_program_is_precompiled()
    {
        using var program = new PEReader(File.OpenRead(shop.Files.PathOf("shop/.ludo/program/Shop.dll")));

        Assert.NotEqual(0, program.PEHeaders.CorHeader!.ManagedNativeHeaderDirectory.Size);
    }

    [Fact]
    public void Its_output_goes_to_a_log() => Assert.Contains("Listening on", shop.Files["shop/logs/system.out"]);

    [Fact]
    public void Status_finds_it_in_prod()
    {
        var status = JsonNode.Parse(shop.Output("status"))!;
        var action = status["actions"]![0]!;

        Assert.Equal(
            "prod Application.Index 1",
            $"{status["application"]!["mode"]} {action["name"]} {action["count"]}"
        );
    }

    [Fact]
    public void Munin_finds_it()
    {
        Assert.Contains("\nserved.value 1\n", shop.Output("munin"));
        Assert.Contains("\nserved.type DERIVE\n", shop.Output("munin config"));
    }

    [Fact]
    public void Stop_ends_it()
    {
        Assert.Equal("Shop has stopped.\n", shop.Output("stop"));
        Assert.StartsWith("error LUDO5031: No status came", shop.Refusal("status after stop"));
    }

    [Fact]
    public void A_second_stop_says_that_it_is_not_running() =>
        Assert.Equal("Shop is not running.\n", shop.Output("second stop"));

    /// <summary>Starts a new application, asks after it and stops it. It keeps the result of each step.</summary>
    public sealed class StoppedShop : IAsyncLifetime
    {
        private static readonly string Launcher = Path.Combine(Repository.Root, "ludo");

        private readonly Dictionary<string, (int Status, string Output, string Errors)> steps = [];

        public ScratchFolder Files { get; } = new();

        public string HomePage { get; private set; } = "";

        public async ValueTask InitializeAsync()
        {
            if (OperatingSystem.IsWindows())
                return;

            await ChildProcess.Run(Files.Root, [Launcher, "new", "shop"]);
            await Run("start without a secret", "start");

            string[] start =
            [
                "start",
                $"--application.secret={new string('s', 32)}",
                "--http.address=127.0.0.1",
                "--http.port=0",
                "--http.path=/shop",
            ];
            await Run("start", start);
            var url = Output("start").Split("Listening on ")[1].Trim();
            using var client = new HttpClient(new SocketsHttpHandler { UseProxy = false });
            HomePage = await client.GetStringAsync($"{url}/shop/");

            await Run("second start", start);
            await Run("status", "status", "--json");
            await Run("munin", "munin");
            await Run("munin config", "munin", "config");
            await Run("stop", "stop");
            await Run("second stop", "stop");
            await Run("status after stop", "status", "--url", url);
        }

        /// <summary>The standard output of a step that had to succeed.</summary>
        public string Output(string step)
        {
            var (status, output, errors) = steps[step];
            Assert.True(status == 0, $"The step '{step}' failed:\n{output}{errors}");
            return output;
        }

        /// <summary>The standard error of a step that had to fail.</summary>
        public string Refusal(string step)
        {
            Assert.Equal(1, steps[step].Status);
            return steps[step].Errors;
        }

        public async ValueTask DisposeAsync()
        {
            if (File.Exists(Files.PathOf("shop/.ludo/server.json")))
                await Run("clean-up", "stop");
            Files.Dispose();
        }

        private async Task Run(string step, params string[] args)
        {
            using var ludo = new ChildProcess(Files.PathOf("shop"), [Launcher, .. args]);
            var status = await ludo.Exit();
            steps[step] = (status, ludo.Output, ludo.Errors);
        }
    }
}

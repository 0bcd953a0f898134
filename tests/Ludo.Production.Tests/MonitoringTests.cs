namespace Ludo.Production.Tests;

public sealed class MonitoringTests
{
    [Fact]
    public async Task A_category_can_have_a_lower_level_than_the_log()
    {
        using var depot = await Depot.Start("--application.log=WARN", "--application.log.Desk=DEBUG");

        await depot.Send("/hello/Ada");

        Assert.Contains("DEBUG Desk", await depot.Process.Line("In detail"));
    }

    [Fact]
    public async Task A_visitors_text_cannot_start_a_line_of_the_log()
    {
        using var depot = await Depot.Start("--application.log.Desk=DEBUG");

        await depot.Send("/hello/a%0D%0AERROR%1B", null, "X-Request-Id: from-proxy");
        await depot.Process.Line("In detail");

        Assert.Matches(
            @"\n[-0-9]+T[0-9:.]+Z INFO  Desk \[from-proxy\] Greeting a\n    ERROR\\x1b\n",
            depot.Process.Output
        );
    }

    [Fact]
    public async Task A_failure_shows_the_visitor_only_an_id_that_is_in_the_log()
    {
        using var depot = await Depot.Start();

        foreach (var format in (string[])["text/html", "application/json", "text/plain"])
        {
            var failed = await depot.Send("/fail", null, $"Accept: {format}", "X-Request-Id: not ] an id");
            var id = Assert
                .Single(System.Text.RegularExpressions.Regex.Matches(failed.Body, @"\b[0-9a-f]{12}\b"))
                .Value;
            Assert.Matches(@"ERROR Ludo \[[0-9A-Z]+:[0-9A-F]+\] Failure", await depot.Process.Line(id));
            Assert.DoesNotMatch(@"swordfish|Exception|\.cs|Depot", failed.Body);
        }
    }

    [Fact]
    public async Task Prod_serves_no_page_for_developers()
    {
        using var depot = await Depot.Start();

        foreach (var page in (string[])["/@status", "/@routes", "/@db", "/@mail", "/@evolutions"])
            Assert.Equal(404, (await depot.Send(page)).Status);
    }

    [Fact]
    public async Task The_status_command_without_the_key_says_which_setting_it_needs()
    {
        using var depot = await Depot.Start($"--application.statusKey={Depot.Key}");

        using var keyless = new ChildProcess(
            Depot.Folder,
            ["dotnet", Depot.Program, "status", $"--url={depot.Address}"]
        );

        Assert.Equal(1, await keyless.Exit());
        Assert.Matches("^error LUDO5031: .* answered 401. .*application.statusKey", keyless.Errors);
    }

    [Fact]
    public async Task The_status_command_lists_the_jobs_without_the_secret()
    {
        using var depot = await Depot.Start($"--application.statusKey={Depot.Key}");
        await depot.Send($"/errands?url={depot.Address}hello/Ada");

        string[] status =
        [
            "dotnet",
            Depot.Program,
            "status",
            $"--http.port={depot.Address.Port}",
            $"--application.statusKey={Depot.Key}",
        ];
        Assert.Matches(
            @"\n  Post +0 +1 +1 +[0-9.]+ +\S+Z +2099-07-01T06:00:00Z +\S+Z\n",
            await ChildProcess.Run(Depot.Folder, status)
        );
    }

    [Fact]
    public async Task The_program_is_a_plugin_for_munin_without_the_secret()
    {
        Assert.SkipWhen(ChildProcess.Find("munin-run") is null, "munin-node is not installed.");
        using var depot = await Depot.Start($"--application.statusKey={Depot.Key}");
        await depot.Send($"/errands?url={depot.Address}hello/Ada");

        var user = Environment.UserName;
        var group = (await ChildProcess.Run(".", ["id", "-gn"])).Trim();
        depot.Files["plugins/depot"] = Repository
            .Read("samples/shop/deploy/munin-plugin")
            .Replace("/opt/shop/Shop", $"'{ChildProcess.Find("dotnet")}' '{Depot.Program}'")
            .Replace("http://127.0.0.1:9001", $"{depot.Address}");
        depot.Files["plugin-conf.d/depot"] =
            $"[depot]\nuser {user}\ngroup {group}\nenv.LUDO_APPLICATION_STATUSKEY {Depot.Key}\n";
        depot.Files["node.conf"] = "";
        await ChildProcess.Run(depot.Files.Root, ["chmod", "755", "plugins/depot"]);
        string[] munin =
        [
            "munin-run",
            "--ignore-systemd-properties",
            "--config=node.conf",
            "--servicedir=plugins",
            "--sconfdir=plugin-conf.d",
            "depot",
        ];
        var config = await ChildProcess.Run(depot.Files.Root, [.. munin, "config"]);
        var values = await ChildProcess.Run(depot.Files.Root, munin);

        Assert.StartsWith("multigraph ludo_depot_requests\ngraph_title Depot: Requests\n", config);
        Assert.StartsWith("multigraph ludo_depot_requests\nserved.value 2\nerrors.value 0\n", values);
        Assert.Matches("multigraph ludo_depot_jobs\nruns.value [0-9]+\nfailures.value [1-9]", values);
        Assert.Equal(Fields(config, ".label"), Fields(values, ".value"));

        await depot.Process.Signal("KILL");
        Assert.Contains("\nserved.value U\n", await ChildProcess.Run(depot.Files.Root, munin));

        static IEnumerable<string> Fields(string text, string suffix) =>
            text.Split('\n')
                .Where(line => line.Contains(suffix) || line.StartsWith("multigraph", StringComparison.Ordinal))
                .Select(line => line.Split('.')[0]);
    }

    [Fact]
    public async Task The_manuals_nginx_passes_sockets_chunks_and_the_request_id()
    {
        using var depot = await Depot.Start("--http.trustedProxies=127.0.0.1");
        using var nginx = await Nginx.Before(depot.Address.Port, PostgresServer.FreePort());

        using var socket = await Depot.Socket(nginx.Address, "/echo");
        await socket.SendAsync("ping"u8.ToArray(), System.Net.WebSockets.WebSocketMessageType.Text, true, default);
        var heard = new byte[4];
        await socket.ReceiveAsync(heard, default);
        Assert.Equal("ping"u8, heard);

        using var chunks = new StreamReader(await depot.Client.GetStreamAsync(new Uri(nginx.Address, "/chunks")));
        Assert.Equal("first", await chunks.ReadLineAsync().WaitAsync(TestClock.Patience));

        await depot.Client.GetStringAsync(new Uri(nginx.Address, "/hello/Ada"));
        Assert.Matches(@"\[[0-9a-f]{32}\]", await depot.Process.Line("Greeting Ada"));
    }
}

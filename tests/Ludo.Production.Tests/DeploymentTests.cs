using System.Text.RegularExpressions;
using Microsoft.AspNetCore.Http;

namespace Ludo.Production.Tests;

/// <summary>The files of samples/shop/deploy. Neither systemd nor Docker runs here.</summary>
public sealed class DeploymentTests
{
    private static readonly string Shop = Path.Combine(Repository.Root, "samples", "shop");
    private static readonly string Unit = Repository.Read("samples/shop/deploy/shop@.service");
    private static readonly string Dockerfile = Repository.Read("samples/shop/deploy/Dockerfile");

    [Theory]
    [InlineData("/busy", 503)]
    [InlineData("/cut", 502)]
    public async Task A_page_that_fails_on_both_nodes_does_not_make_nginx_refuse_the_others(string path, int status)
    {
        await using var first = await LoopbackServer.Start(Answer);
        await using var second = await LoopbackServer.Start(Answer);
        using var nginx = await Nginx.Before(new Uri(first.Url).Port, new Uri(second.Url).Port);
        using var client = ClientOf(nginx);

        for (var i = 0; i < 4; i++)
            Assert.Equal(status, (int)(await client.GetAsync(path)).StatusCode);

        Assert.Equal("page", await client.GetStringAsync("/page"));
    }

    [Fact]
    public async Task Nginx_sends_every_request_to_the_node_that_is_up()
    {
        await using var node = await LoopbackServer.Start(Answer);
        using var nginx = await Nginx.Before(PostgresServer.FreePort(), new Uri(node.Url).Port);
        using var client = ClientOf(nginx);

        for (var i = 0; i < 4; i++)
            Assert.Equal(200, (int)(await client.PostAsync("/page", null)).StatusCode);
    }

    [Fact]
    public async Task Systemd_finds_nothing_wrong_with_the_unit()
    {
        Assert.SkipWhen(ChildProcess.Find("systemd-analyze") is null, "systemd-analyze is not installed.");
        using var folder = new ScratchFolder();

        // It checks that the program exists.
        folder["shop@.service"] = Unit.Replace("/opt/shop/Shop", ChildProcess.Find("true"), StringComparison.Ordinal);
        using var verify = new ChildProcess(folder.Root, ["systemd-analyze", "verify", "./shop@9001.service"]);

        // An unknown key or a bad value is only a warning. Those about this machine's own units do not count.
        var status = await verify.Exit();
        Assert.True(status == 0, verify.Errors);
        Assert.DoesNotContain("shop@", verify.Errors, StringComparison.Ordinal);
    }

    [Fact]
    public void The_unit_restarts_the_shop_without_limit_and_with_a_pause()
    {
        Assert.Equal("always", Value(Unit, "Restart="));
        Assert.Equal("0", Value(Unit, "StartLimitIntervalSec="));
        Assert.InRange(int.Parse(Value(Unit, "RestartSec="), null), 1, 10);
    }

    [Fact]
    public void The_unit_allows_for_the_longest_stop()
    {
        var limit = StopLimit.Of(Shop, Value(Unit, "ExecStart=").Replace("%i", "9001").Split(' ')[1..], []);

        Assert.True(limit.TotalSeconds < int.Parse(Value(Unit, "TimeoutStopSec="), null), $"A stop can take {limit}.");
    }

    [Fact]
    public void The_longest_stop_in_the_container_fits_dockers_ten_seconds()
    {
        var variables = Regex
            .Matches(Dockerfile, "(?m)^ENV (.+)=(.+)$")
            .ToDictionary(line => line.Groups[1].Value, line => line.Groups[2].Value);

        var limit = StopLimit.Of(Shop, [], variables);

        Assert.True(limit < TimeSpan.FromSeconds(10), $"A stop can take {limit}.");
    }

    [Fact]
    public void The_containers_user_owns_the_volume_that_uploads_go_to()
    {
        var root = Path.GetDirectoryName(Value(Dockerfile, "ENTRYPOINT ").Trim('[', '"', ']'))!.Replace('\\', '/');
        var uploads = $"{root}/{Value(Repository.Read("samples/shop/conf/application.conf"), "attachments.path=")}";
        var volume = Value(Dockerfile, "VOLUME ");

        Assert.StartsWith(volume + "/", uploads, StringComparison.Ordinal);

        // Docker discards what is done to a volume after it is declared.
        Assert.Matches($"(?s)\nCOPY .* chown -R {Value(Dockerfile, "USER ")} {volume}\n(.*\n)?VOLUME ", Dockerfile);
    }

    private static string Value(string file, string start)
    {
        var found = Assert.Single(file.Split('\n'), line => line.StartsWith(start, StringComparison.Ordinal));
        return found[start.Length..].Trim();
    }

    private static HttpClient ClientOf(Nginx nginx) =>
        new(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = nginx.Address };

    private static Task Answer(HttpContext http)
    {
        if (http.Request.Path == "/cut")
            http.Abort();
        if (http.Request.Path == "/busy")
            http.Response.StatusCode = 503;
        return http.Response.WriteAsync("page");
    }
}

using System.Net;
using System.Net.Sockets;

namespace Ludo.Cli.Checkout.Tests;

public sealed class RunTests(NewApplication application)
{
    private const string Page = "app/views/Application/index.html";

    [Fact]
    public async Task A_new_application_runs_shows_a_broken_edit_recovers_and_stops_cleanly()
    {
        using var shop = application.Copy();
        using var ludo = NewApplication.Ludo(shop, "run", "--http.port=0");
        using var client = await ludo.Client();
        Assert.Contains("<h1>Shop is running</h1>", await client.GetStringAsync("/"));

        File.Move(shop.PathOf(Page), shop.PathOf(".kept"));
        using var broken = await client.GetAsync("/");
        Assert.Equal(HttpStatusCode.InternalServerError, broken.StatusCode);
        Assert.Contains("app/controllers/Application.cs(3,", await broken.Content.ReadAsStringAsync());

        shop[".kept"] = shop[".kept"].Replace("is running</h1>", "is back</h1>");
        File.SetLastWriteTimeUtc(shop.PathOf(".kept"), DateTime.UnixEpoch);
        File.Move(shop.PathOf(".kept"), shop.PathOf(Page));
        Assert.Contains("<h1>Shop is back</h1>", await client.GetStringAsync("/"));

        Assert.SkipWhen(OperatingSystem.IsWindows(), "Windows has no SIGTERM.");
        await ludo.Signal("TERM");
        Assert.Equal(0, await ludo.Exit());
        await Assert.ThrowsAsync<HttpRequestException>(() => client.GetAsync("/"));
    }

    [Fact]
    public async Task A_port_in_use_is_one_error_and_ends_the_command()
    {
        using var shop = application.Copy();
        using var other = new TcpListener(IPAddress.Loopback, 0);
        other.Start();
        using var ludo = NewApplication.Ludo(shop, "run", $"--http.port={((IPEndPoint)other.LocalEndpoint).Port}");

        Assert.Equal(1, await ludo.Exit());
        Assert.Matches("^(Preparing Shop...\n)?error LUDO5001: [^\n]+\n$", ludo.Errors);
    }
}

namespace Ludo.Cli.Checkout.Tests;

public sealed class LauncherTests(NewApplication application)
{
    [Fact]
    public async Task Once_built_the_launcher_builds_nothing_and_says_nothing_of_its_own()
    {
        using var shop = application.Copy();
        using var ludo = NewApplication.Ludo(shop, "routes");

        Assert.Equal((0, ""), (await ludo.Exit(), ludo.Errors));
        Assert.StartsWith("GET  /         Application.index\n", ludo.Output);
    }

    [Theory]
    [InlineData(0, "")]
    [InlineData(1, "Restored 4 projects.\n")]
    public async Task The_launcher_shows_the_output_of_its_build_only_if_that_fails(int status, string shown)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "This is a test of the shell launcher.");
        using var copy = new ScratchFolder
        {
            ["tools/dotnet"] = $"#!/bin/sh\n[ \"$1\" != build ] || {{ echo Restored 4 projects.; exit {status}; }}\n",
        };
        File.Copy(NewApplication.Launcher, copy.PathOf("ludo"));
        await ChildProcess.Run(copy.Root, ["chmod", "+x", "tools/dotnet"]);
        var path = new Dictionary<string, string>
        {
            ["PATH"] = $"{copy.PathOf("tools")}:{Environment.GetEnvironmentVariable("PATH")}",
        };
        using var ludo = new ChildProcess(copy.Root, [copy.PathOf("ludo"), "secret"], path);

        Assert.Equal(status, await ludo.Exit());
        Assert.Equal(
            "Building the ludo command. This happens once, and again when Ludo's sources change.\n" + shown,
            ludo.Errors
        );
    }

    [Fact]
    public void A_package_that_is_no_release_has_a_hash_of_its_sources_in_its_version()
    {
        using var shop = application.Copy();
        Assert.Matches(
            @"^Ludo\.[0-9.]+(-.+\.s[0-9a-f]{10})?\.nupkg$",
            Path.GetFileName(Assert.Single(Directory.GetFiles(shop.PathOf("lib"), "Ludo.?.*")))
        );
    }

    [Fact]
    public async Task Without_dotnet_the_launcher_says_where_to_get_it()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "This is a test of the shell launcher.");
        using var scratch = new ScratchFolder();
        File.CreateSymbolicLink(scratch.PathOf("dirname"), ChildProcess.Find("dirname")!);
        var bare = new Dictionary<string, string> { ["PATH"] = scratch.Root, ["DOTNET_ROOT"] = scratch.Root };
        using var ludo = new ChildProcess(scratch.Root, [NewApplication.Launcher, "secret"], bare);

        Assert.Equal(1, await ludo.Exit());
        Assert.StartsWith("error LUDO5011: No .NET 10 SDK", ludo.Errors);
    }
}

namespace Ludo.Cli.Checkout.Tests;

/// <summary>Packs a module into an application's own feed, and runs commands that restore from there.</summary>
internal static class PackedModule
{
    /// <summary>Packs the files, and makes the package the application's only requirement.</summary>
    public static async Task Require(ScratchFolder shop, string package, Dictionary<string, string> files)
    {
        using var module = new ScratchFolder();
        foreach (var (name, text) in files)
            module[name] = text;
        module["nuget.config"] = shop["nuget.config"].Replace("value=\"lib\"", $"value=\"{shop.PathOf("lib")}\"");
        string[] pack = ["dotnet", "pack", "-c", "Debug", "-o", shop.PathOf("feed"), "-nodeReuse:false"];
        await ChildProcess.Run(module.Root, [.. pack], Variables(shop));

        shop["conf/dependencies.yml"] = $"""
            require:
              - {package} 1.+
            repositories:
              - acme:
                  root: feed
                  contains: Acme.*
            """;
    }

    public static ChildProcess Start(ScratchFolder shop, params string[] args) =>
        new(shop.Root, [NewApplication.Launcher, .. args], Variables(shop));

    /// <summary>Runs a command, which must end with that status.</summary>
    public static async Task<(string Output, string Errors)> Run(ScratchFolder shop, int status, params string[] args)
    {
        using var ludo = Start(shop, args);
        Assert.True(await ludo.Exit() == status, ludo.Output + ludo.Errors);
        return (ludo.Output, ludo.Errors);
    }

    // What is new goes to a cache of the test's own, and what the machine has already is not fetched again.
    private static Dictionary<string, string> Variables(ScratchFolder shop) =>
        new()
        {
            ["NUGET_PACKAGES"] = shop.PathOf(".packages"),
            ["NUGET_FALLBACK_PACKAGES"] = Environment.GetEnvironmentVariable("NUGET_PACKAGES")
                ?? Path.Combine(Environment.GetFolderPath(Environment.SpecialFolder.UserProfile), ".nuget", "packages"),
        };
}

[assembly: AssemblyFixture(typeof(Ludo.Cli.Installed.Tests.InstalledTool))]

namespace Ludo.Cli.Installed.Tests;

/// <summary>
/// The tool, packed from a copy of the sources that has one more package, and installed. The copy is then deleted.
/// </summary>
public sealed class InstalledTool : IAsyncLifetime, IDisposable
{
    private readonly ScratchFolder scratch = new();

    public string Ludo => scratch.PathOf("tool/ludo");

    /// <summary>
    /// Keeps test versions out of the user's package cache, and shows that they are not taken from it.
    /// </summary>
    /// <remarks>The precompiler would be a large download into it. Ludo.Cli.Publish.Tests uses that.</remarks>
    public Dictionary<string, string> OwnCache =>
        new() { ["NUGET_PACKAGES"] = scratch.PathOf("cache"), ["PublishReadyToRun"] = "false" };

    public async ValueTask InitializeAsync()
    {
        using var sources = new ScratchFolder();
        var rootFiles = Directory
            .GetFiles(Repository.Root)
            .Select(path => Path.GetFileName(path))
            .Where(name => name != ".git");
        foreach (var file in Repository.Files("src", "*").Concat(rootFiles))
        {
            sources[file] = "";
            File.Copy(Path.Combine(Repository.Root, file), sources.PathOf(file), overwrite: true);
        }

        sources["src/Ludo.Greeting/Ludo.Greeting.csproj"] =
            """<Project Sdk="Microsoft.NET.Sdk"><ItemGroup><ProjectReference Include="../Ludo/Ludo.csproj" /></ItemGroup></Project>""";
        sources["src/Ludo.Greeting/Greetings.cs"] =
            """namespace Ludo.Greeting; public static class Greetings { public static string Hello => "Hello"; }""";

        // The analyzers have already seen these sources, in the build of the solution.
        await ChildProcess.Run(
            sources.Root,
            [
                "dotnet",
                "pack",
                "src/Ludo.Cli",
                "-o",
                scratch.PathOf("feed"),
                "-p:RunAnalyzers=false",
                "-p:GenerateDocumentationFile=false",
            ]
        );
        scratch["nuget.config"] = "<configuration><packageSources><clear /></packageSources></configuration>";
        await ChildProcess.Run(
            scratch.Root,
            ["dotnet", "tool", "install", "Ludo.Cli", "--prerelease", "--add-source", "feed", "--tool-path", "tool"],
            OwnCache
        );
    }

    public ValueTask DisposeAsync()
    {
        Dispose();
        return default;
    }

    public void Dispose() => scratch.Dispose();
}

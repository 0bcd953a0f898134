using System.Xml.Linq;

namespace Ludo.TestKit;

/// <summary>
/// An application in a scratch folder, under a real <c>ludo run</c>. It refers to Ludo as built here, so nothing is
/// packed.
/// </summary>
/// <remarks>
/// The project that uses it references Ludo.Cli with <c>ReferenceOutputAssembly="false"</c>, so that it is built first.
/// </remarks>
public sealed class DevRun : IDisposable
{
    private static readonly string Configuration = new DirectoryInfo(AppContext.BaseDirectory).Parent!.Name;

    public DevRun() => Files["App.csproj"] = Project("");

    public ScratchFolder Files { get; } = new();

    public ChildProcess Process { get; private set; } = null!;

    public HttpClient Client { get; private set; } = null!;

    /// <summary>The project file, with some more items.</summary>
    public static string Project(string items) =>
        $"""
            <Project Sdk="Microsoft.NET.Sdk">
              <Import Project="{Repository.Root}/src/Ludo/build/Ludo.props" />
              <PropertyGroup>
                <OutputType>Exe</OutputType>
                <TargetFramework>net10.0</TargetFramework>
                <Nullable>enable</Nullable>
                <LudoUsings>enable</LudoUsings>
                <CustomAfterDirectoryBuildTargets>{Repository.Root}/src/Ludo/build/Ludo.targets</CustomAfterDirectoryBuildTargets>
              </PropertyGroup>
              <ItemGroup>
                <FrameworkReference Include="Microsoft.AspNetCore.App" />
                <Reference Include="{Built("Ludo")}" />
                <Analyzer Include="{Built("Ludo.Compiler", "netstandard2.0")}" />
                {items}
              </ItemGroup>
            </Project>
            """;

    /// <summary>The project file, with some of Ludo's packages and the NuGet packages that they need.</summary>
    public static string ProjectWith(string[] own, params string[] packages)
    {
        var versions = XDocument
            .Parse(Repository.Read("Directory.Packages.props"))
            .Descendants("PackageVersion")
            .ToDictionary(item => item.Attribute("Include")!.Value, item => item.Attribute("Version")!.Value);
        return Project(
            string.Concat(own.Select(name => $"""<Reference Include="{Built(name)}" />"""))
                + string.Concat(
                    packages.Select(name => $"""<PackageReference Include="{name}" Version="{versions[name]}" />""")
                )
        );
    }

    /// <summary>The assembly of one of Ludo's projects.</summary>
    public static string Built(string name, string framework = "net10.0") =>
        $"{Repository.Root}/src/{name}/bin/{Configuration}/{framework}/{name}.dll";

    /// <summary>Makes the application large enough that an edit to a body is compiled as a patch.</summary>
    public void AddFiller()
    {
        for (var n = 0; n < 30; n++)
            Files[$"app/filler/F{n}.cs"] = $"static class F{n};";
    }

    /// <summary>Starts <c>ludo run</c>, after ending any earlier one, and waits until it has its port.</summary>
    public async Task Start(params string[] settings)
    {
        Stop();
        Process = new ChildProcess(Files.Root, ["dotnet", Built("Ludo.Cli"), "run", "--http.port=0", .. settings]);
        Client = await Process.Client();
    }

    /// <summary>Starts another command on the same application.</summary>
    public ChildProcess Command(params string[] args) => new(Files.Root, ["dotnet", Built("Ludo.Cli"), .. args]);

    /// <summary>The reply to a GET. Headers are given as "Name: value".</summary>
    public async Task<Reply> Get(string path, params string[] headers)
    {
        using var request = new HttpRequestMessage(HttpMethod.Get, path);
        foreach (var header in headers.Select(line => line.Split(": ", 2)))
            request.Headers.TryAddWithoutValidation(header[0], header[1]);
        using var response = await Client.SendAsync(request);
        return await Reply.Read(response);
    }

    /// <summary>Replaces some text of a file, which must be there.</summary>
    public void Edit(string file, string from, string to)
    {
        Xunit.Assert.Contains(from, Files[file], StringComparison.Ordinal);
        Save(file, Files[file].Replace(from, to, StringComparison.Ordinal));
    }

    /// <summary>Writes a file in one step, so that <c>ludo run</c> never sees half of it.</summary>
    public void Save(string file, string text)
    {
        Files[file + ".tmp"] = text;
        File.Move(Files.PathOf(file + ".tmp"), Files.PathOf(file), overwrite: true);
    }

    public void Dispose()
    {
        Stop();
        Files.Dispose();
    }

    private void Stop()
    {
        Client?.Dispose();
        if (Process is null)
            return;

        // In good order if it can, so that it removes its scratch folder.
        if (!OperatingSystem.IsWindows() && !Process.HasExited)
            Process.Signal("TERM").ContinueWith(_ => Process.Exit(), TaskScheduler.Default).Unwrap().Wait();
        Process.Dispose();
    }
}

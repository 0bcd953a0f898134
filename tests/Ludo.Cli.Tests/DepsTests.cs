using System.IO.Compression;

namespace Ludo.Cli.Tests;

/// <summary>With the real NuGet, on a feed that is a folder.</summary>
public sealed class DepsTests : IDisposable
{
    private const string Project = """
        <Project Sdk="Microsoft.NET.Sdk">
          <!-- Mine. -->
          <PropertyGroup>
            <TargetFramework>net10.0</TargetFramework>
            <NuGetAudit>false</NuGetAudit>
          </PropertyGroup>
        </Project>
        """;

    private const string Feed =
        "\nrepositories:\n  - mine:\n      type: local\n      root: ${application.path}/../feed";

    private readonly ScratchFolder scratch = new();

    public DepsTests()
    {
        (scratch["shop/Shop.csproj"], scratch["bill & co/Billing.csproj"]) = (Project, Project);
        scratch["nuget.config"] = """
            <configuration><packageSources><clear /></packageSources><config><add key="globalPackagesFolder" value="cache" /></config></configuration>
            """;
        foreach (
            var package in (string[])
                [
                    "Tea 1.0.0",
                    "Tea 1.4.2 Leaf Water",
                    "Tea 2.0.0",
                    "Pot 1.5.0 Water Lid",
                    "Leaf 1.0.0 Stem",
                    "Stem 1.0.0",
                ]
        )
            Pack(package.Split(' '));
        Pack("Water", "1.0.0");
        Pack("Lid", "1.0.0");
    }

    public void Dispose() => scratch.Dispose();

    [Fact]
    public async Task Ranges_exclusions_and_local_projects_are_resolved_by_nuget_and_shown_as_a_tree()
    {
        scratch["shop/conf/dependencies.yml"] =
            """
                require:
                  - play
                  - Tea 1.+:
                      exclude: [Le*, Water]
                  - Pot [1.0,2.0[
                  - ../bill & co
                """ + Feed;

        var call = await Call.Ludo("deps", scratch.PathOf("shop"));

        Assert.Equal(
            """
            Shop
            ├── Billing (project)
            ├── Pot 1.5.0
            │   ├── Lid 1.0.0
            │   └── Water 1.0.0
            └── Tea 1.4.2
                └── Leaf 1.0.0 (excluded)

            """,
            call.Output
        );
        Assert.Contains(
            """
              </PropertyGroup>

              <ItemGroup Label="Written by ludo deps, from conf/dependencies.yml">
                <PackageReference Include="Tea" Version="1.*" />
                <PackageReference Include="Pot" Version="[1.0,2.0)" />
                <ProjectReference Include="../bill &amp; co/Billing.csproj" />
                <PackageReference Include="Leaf" Version="1.0.0" ExcludeAssets="all" />
                <PackageReference Include="Stem" Version="1.0.0" ExcludeAssets="all" />
              </ItemGroup>
            </Project>
            """,
            scratch["shop/Shop.csproj"]
        );

        File.Delete(scratch.PathOf("shop/conf/dependencies.yml"));
        Assert.Equal("Shop\n", (await Call.Ludo("dependencies", scratch.PathOf("shop"))).Output);
        Assert.Equal(Project, scratch["shop/Shop.csproj"]);
        Assert.DoesNotContain("feed", scratch["shop/nuget.config"]);
    }

    [Fact]
    public async Task A_package_that_nuget_cannot_find_is_reported_at_its_line_and_nothing_is_changed()
    {
        scratch["shop/conf/dependencies.yml"] = "require:\n  - Tea 1.0.0\n  - commons-lang 2.6" + Feed;

        var call = await Call.Ludo("deps", scratch.PathOf("shop"));

        Assert.Equal((1, ""), (call.Status, call.Output));
        Assert.Matches(
            @"\nconf/dependencies.yml\(3,5\): error NU1101: .*commons-lang.* it has to be replaced with a NuGet package.\n$",
            call.Errors
        );
        Assert.Equal(Project, scratch["shop/Shop.csproj"]);
        Assert.False(File.Exists(scratch.PathOf("shop/nuget.config")));
    }

    private void Pack(params string[] words)
    {
        var needs = string.Concat(words[2..].Select(id => $"""<dependency id="{id}" version="1.0.0" />"""));
        var folder = Directory.CreateDirectory(scratch.PathOf("feed")).FullName;
        using var archive = ZipFile.Open(Path.Combine(folder, $"{words[0]}.{words[1]}.nupkg"), ZipArchiveMode.Create);
        using var manifest = new StreamWriter(archive.CreateEntry(words[0] + ".nuspec").Open());
        manifest.Write(
            $"<package><metadata><id>{words[0]}</id><version>{words[1]}</version><dependencies>{needs}</dependencies></metadata></package>"
        );
    }
}

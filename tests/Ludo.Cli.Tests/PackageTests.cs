using System.IO.Compression;

namespace Ludo.Cli.Tests;

public sealed class PackageTests : IDisposable
{
    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public async Task A_new_application_gets_the_packages_asked_for_and_those_they_need()
    {
        var call = await Call.With(Tool("1.0.0"), "new", scratch.PathOf("my-shop"), "--with", "Postgres");

        Assert.Equal((0, ""), (call.Status, call.Errors));
        Assert.Equal(
            ["Ludo.1.0.0.nupkg", "Ludo.Data.1.0.0.nupkg", "Ludo.Postgres.1.0.0.nupkg", "Ludo.Testing.1.0.0.nupkg"],
            Lib("my-shop")
        );
        Assert.Contains(
            """
                <PackageReference Include="Ludo" Version="1.0.0" />
                <PackageReference Include="Ludo.Postgres" Version="1.0.0" />
            """,
            scratch["my-shop/MyShop.csproj"]
        );
        Assert.All(Directory.GetFiles(scratch.PathOf("my-shop"), "*", SearchOption.AllDirectories), file =>
            Assert.DoesNotContain(scratch.Root, File.ReadAllText(file))
        );
    }

    [Fact]
    public async Task Adding_a_package_moves_the_others_to_the_same_version()
    {
        await Call.With(Tool("1.0.0"), "new", scratch.PathOf("shop"), "--with=data");
        var newer = Tool("1.1.0");
        await Call.With(newer, "add", "postgres", scratch.PathOf("shop"));
        var project = scratch["shop/Shop.csproj"];

        Assert.Equal(
            ["Ludo.1.1.0.nupkg", "Ludo.Data.1.1.0.nupkg", "Ludo.Postgres.1.1.0.nupkg", "Ludo.Testing.1.1.0.nupkg"],
            Lib("shop")
        );
        Assert.Contains("\"Ludo.Testing\" Version=\"1.1.0\"", scratch["shop/test/Shop.Tests.csproj"]);
        Assert.Equal(3, project.Split("Version=\"1.1.0\"").Length - 1);
        Assert.Equal(0, (await Call.With(newer, "add", "postgres", scratch.PathOf("shop"))).Status);
        Assert.Equal(project, scratch["shop/Shop.csproj"]);

        Assert.Equal(0, (await Call.With(Tool("1.2.0"), "upgrade", scratch.PathOf("shop"))).Status);
        Assert.Equal(project.Replace("1.1.0", "1.2.0"), scratch["shop/Shop.csproj"]);
        Assert.All(Lib("shop"), file => Assert.EndsWith(".1.2.0.nupkg", file));
    }

    [Theory]
    [InlineData("postgers", "Did you mean 'postgres'?")]
    [InlineData("mail", "Choose from: data, postgres, testing.")]
    public async Task Only_packages_that_exist_are_offered_and_a_wrong_name_makes_nothing(string name, string fix)
    {
        Assert.Equal(
            new Call(2, "", $"error LUDO5014: Ludo has no package '{name}'. {fix}\n"),
            await Call.With(Tool("1.0.0"), "new", scratch.PathOf("shop"), "--with", name)
        );
        Assert.False(Directory.Exists(scratch.PathOf("shop")));
    }

    [Fact]
    public async Task A_folder_with_files_in_it_is_left_alone()
    {
        scratch["shop/conf/routes"] = "mine";
        var call = await Call.With(Tool("1.0.0"), "new", scratch.PathOf("shop"));

        Assert.Equal((1, "mine"), (call.Status, scratch["shop/conf/routes"]));
        Assert.StartsWith("error LUDO5013: ", call.Errors);
    }

    [Theory]
    [InlineData("my shop 2", "MyShop2")]
    [InlineData("café", "Café")]
    [InlineData("a\"b<c>", "ABC")]
    [InlineData("ludo", "LudoApp")]
    [InlineData("---", "App")]
    public void Any_folder_name_gives_a_usable_project_name(string folder, string expected) =>
        Assert.Equal(expected, Skeleton.For(scratch.PathOf(folder)).Name);

    [Fact]
    public void An_application_inside_the_checkout_does_not_inherit_its_build_rules()
    {
        (scratch["Directory.Build.props"], scratch["Directory.Packages.props"]) = ("", "");
        Skeleton.For(scratch.PathOf("inside")).Write(checkout: scratch.Root);
        Skeleton.For(scratch.PathOf("elsewhere")).Write(checkout: null);

        Assert.Contains("<Project />", scratch["inside/Directory.Build.props"]);
        Assert.Equal(
            [scratch.PathOf("elsewhere/Directory.Packages.props")],
            Directory.GetFiles(scratch.PathOf("elsewhere"), "Directory.*")
        );
    }

    private IEnumerable<string> Lib(string application) =>
        Directory
            .GetFiles(scratch.PathOf(application + "/lib"))
            .Select(path => Path.GetFileName(path))
            .Order(StringComparer.Ordinal);

    private BundledPackages Tool(string version)
    {
        var folder = Directory.CreateDirectory(scratch.PathOf("tool-" + version)).FullName;
        (string, string)[] all =
        [
            ("Ludo", "Other"),
            ("Ludo.Data", "Ludo"),
            ("Ludo.Postgres", "Ludo.Data"),
            ("Ludo.Dev", "Ludo"),
            ("Ludo.Testing", "Ludo"),
        ];
        foreach (var (id, dependency) in all)
        {
            using var archive = ZipFile.Open(Path.Combine(folder, $"{id}.{version}.nupkg"), ZipArchiveMode.Create);
            using var manifest = new StreamWriter(archive.CreateEntry(id + ".nuspec").Open());
            manifest.Write(
                $"""
                <package><metadata><id>{id}</id><version>{version}</version><dependencies><dependency id="{dependency}" /></dependencies></metadata></package>
                """
            );
        }

        return new BundledPackages(folder);
    }
}

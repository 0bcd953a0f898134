namespace Ludo.Cli.Tests.Generate;

[CollectionDefinition(nameof(Shop))]
public sealed class ShopTests : ICollectionFixture<Shop>;

/// <summary>
/// A small application with namespaces, no global usings, an entity written by hand and a bare layout.
/// </summary>
public sealed class Shop : IAsyncLifetime
{
    public ScratchFolder Files { get; } =
        new()
        {
            ["App.csproj"] = DevRun
                .ProjectWith(["Ludo.Data"], "Microsoft.EntityFrameworkCore.Sqlite", "System.CommandLine", "YamlDotNet")
                .Replace("<LudoUsings>enable</LudoUsings>", ""),
            ["test/App.Tests.csproj"] = "<Project />",
            ["conf/application.conf"] = "db=mem",
            ["conf/routes"] = "GET / Home.index\n",
            ["app/views/main.html"] = "<body>#{doLayout /}</body>",
            ["app/controllers/Home.cs"] = """
                namespace Acme.Shop.Controllers;
                public sealed class Home : Ludo.Controller
                {
                    public Microsoft.AspNetCore.Http.IResult Index() => Ok();
                }
                """,
            ["app/Data.cs"] = """
                using Microsoft.EntityFrameworkCore;
                namespace Acme.Shop.Data
                {
                    public sealed record Brand(string Name)
                    {
                        public long Id { get; init; }
                        [System.ComponentModel.DataAnnotations.MaxLength(5)] public string Code { get; set; } = "";
                    }
                    public sealed class ShopDb(DbContextOptions<ShopDb> options) : DbContext(options)
                    {
                        public DbSet<Brand> Brands => Set<Brand>();
                    }
                }
                """.Replace("    ", "\t"),
        };

    // It succeeds only if the result compiles.
    public async ValueTask InitializeAsync()
    {
        var call = await Generate(
            "scaffold Product name:string size:enum=S,M made:date brand:references --no-evolution"
        );
        Assert.True(call.Status == 0, call.Errors);
    }

    public ValueTask DisposeAsync()
    {
        Files.Dispose();
        return default;
    }

    internal Task<Call> Generate(string words) => Call.Ludo(["generate", .. words.Split(' '), "--dir", Files.Root]);
}

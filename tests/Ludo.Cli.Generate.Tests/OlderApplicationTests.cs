namespace Ludo.Cli.Tests.Generate;

/// <summary>An application with namespaces, no global usings, entities written by hand, and a bare layout.</summary>
public sealed class OlderApplicationTests(OlderApplicationTests.Shop shop) : IClassFixture<OlderApplicationTests.Shop>
{
    [Theory]
    [InlineData("app/models/Product.cs", "namespace Acme.Shop.Models;")]
    [InlineData("app/controllers/Products.cs", "using Acme.Shop.Models;\n\nnamespace Acme.Shop.Controllers;")]
    [InlineData("app/Data.cs", "\t\tpublic DbSet<Acme.Shop.Models.Product> Products")]
    [InlineData("app/views/Products/index.html", "flash.success")]
    [InlineData("test/TestData.cs", "return new($\"Name {n:D4}\") { Code = $\"{n}\" };")]
    public void A_scaffold_fits_in(string file, string expected) => Assert.Contains(expected, shop.Files[file]);

    [Fact]
    public async Task A_missing_package_is_named()
    {
        var call = await Call.Ludo("generate", "job", "Sweep", "--dir", shop.Files.Root);

        Assert.Contains("Run 'ludo add jobs'.", call.Errors);
    }

    public sealed class Shop : IAsyncLifetime
    {
        public ScratchFolder Files { get; } =
            new()
            {
                ["App.csproj"] = DevRun
                    .ProjectWith(["Ludo.Data"], "Microsoft.EntityFrameworkCore.Sqlite")
                    .Replace("<LudoUsings>enable</LudoUsings>", ""),
                ["test/App.Tests.csproj"] = "<Project />",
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
            string[] fields = ["name:string", "size:enum=S,M", "made:date", "brand:references"];
            var call = await Call.Ludo([
                "generate",
                "scaffold",
                "Product",
                .. fields,
                "--no-evolution",
                "--dir",
                Files.Root,
            ]);
            Assert.True(call.Status == 0, call.Errors);
        }

        public ValueTask DisposeAsync()
        {
            Files.Dispose();
            return default;
        }
    }
}

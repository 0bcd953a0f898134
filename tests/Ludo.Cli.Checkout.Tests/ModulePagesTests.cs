namespace Ludo.Cli.Checkout.Tests;

/// <summary>A module with pages is packed, installed, checked, overridden and run, all by the real tools.</summary>
public sealed class ModulePagesTests(NewApplication application)
{
    private const string Override = "app/views/guests/Entries/index.html";

    private static readonly Dictionary<string, string> Guests = new()
    {
        ["Acme.Guests.csproj"] = """
            <Project Sdk="Microsoft.NET.Sdk">
              <PropertyGroup>
                <TargetFramework>net10.0</TargetFramework>
                <LudoUsings>enable</LudoUsings>
                <LudoModule>guests</LudoModule>
              </PropertyGroup>
              <ItemGroup>
                <PackageReference Include="Ludo" Version="*-*" />
                <Using Include="Acme" />
              </ItemGroup>
            </Project>
            """,
        ["conf/routes"] = "GET / Entries.index\nGET /{id} Entries.show",
        ["conf/messages"] = "guests.title=Guest book",
        ["app/views/layout.html"] = """
            #{extends 'app:main.html' /}
            <section class="guests">#{doLayout /}</section>
            """,
        ["app/views/tags/entry.html"] =
            "#{params Entry entry /}<a href=\"@{Entries.show(entry.Id)}\">${entry.Name}</a>",
        ["app/views/Entries/index.html"] = """
            #{params Entry latest, int size /}
            #{extends 'layout.html' /}
            #{set title:'Guests' /}
            <h1>&{'guests.title'} for ${size}</h1>#{entry latest /}<a href="@{index()}">All</a>
            """,
        ["app/Entries.cs"] = """
            using Ludo.Configuration;
            namespace Acme;
            public sealed record Entry(int Id, string Name);
            public sealed class GuestsSettings : IDeclaresSettings
            {
                public static readonly Setting<int> Size = Setting.Number("guests.size", 10, "entries on a page");
                public static IEnumerable<Setting> Settings => [Size];
            }
            public sealed class Entries(IConfiguration config) : Controller
            {
                public IResult Index() => Views.Entries.Index(new Entry(7, "Ada"), GuestsSettings.Size.Read(config));
                public IResult Show(int id) => Text($"{id}");
            }
            """,
    };

    [Fact]
    public async Task A_packed_module_uses_the_layout_declares_a_setting_and_has_a_template_replaced()
    {
        using var shop = application.Copy();
        await PackedModule.Require(shop, "Acme.Guests", Guests);
        shop["conf/routes"] += "\n-> /guests guests.Routes\n";
        await PackedModule.Run(shop, 0, "deps");

        var check = await PackedModule.Run(shop, 1, "check", "--guests.size=many");
        Assert.Contains("guests.size", check.Output + check.Errors);

        var copy = await PackedModule.Run(shop, 0, "override", "guests", "Entries/index");
        Assert.Contains($"Created {Override}", copy.Output + copy.Errors);
        Assert.Equal(Guests["app/views/Entries/index.html"], shop[Override]);

        using var run = PackedModule.Start(shop, "run", "--http.port=0");
        using var client = await run.Client();
        var page = await client.GetStringAsync("/guests");
        Assert.Contains("<title>Guests</title>", page);
        Assert.Contains("<section class=\"guests\"><h1>Guest book for 10</h1><a href=\"/guests/7\">Ada</a>", page);

        shop[Override] = shop[Override].Replace("<h1>", "<h1>Our ");
        Assert.Contains("<h1>Our Guest book for 10</h1>", await client.GetStringAsync("/guests"));

        shop["app/views/guests/tags/entry.html"] = "#{params Entry entry /}<b>${entry.Name}</b>";
        Assert.Contains("</h1><b>Ada</b>", await client.GetStringAsync("/guests"));

        File.Delete(shop.PathOf(Override));
        Assert.Contains("<h1>Guest book for 10</h1><b>Ada</b>", await client.GetStringAsync("/guests"));
    }
}

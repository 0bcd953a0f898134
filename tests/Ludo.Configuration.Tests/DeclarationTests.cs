using Manual;
using Microsoft.Extensions.Configuration;

namespace Ludo.Configuration.Tests;

public sealed class DeclarationTests
{
    private static readonly Declarations Declared = new([
        .. Delivery.Settings,
        Setting.Text("store.NAME", "a kind of store").Replaces("store.NAME.url"),
    ]);

    [Theory]
    [InlineData("", 3)]
    [InlineData("delivery.maxParcels=", 3)]
    [InlineData("delivery.maxParcels=5", 5)]
    [InlineData("delivery.maxParcels=5\nshipping.parcels=6", 6)]
    [InlineData("shipping.parcels=6\n%dev.delivery.maxParcels=7", 7)]
    public void A_declared_setting_has_its_default_and_its_aliases(string conf, int expected)
    {
        using var folder = new ConfFolder(conf);
        Assert.Equal(expected, new Delivery(Read(folder)).Parcels);
    }

    [Theory]
    [InlineData("delivery.maxParcels=0", "(1,21): error LUDO3007: 'delivery.maxParcels' is not valid: Use 1 to 20.")]
    [InlineData(
        "shipping.parcels=many",
        "(1,18): error LUDO3007: 'shipping.parcels' is 'many', which is not a whole number."
    )]
    public void Reading_and_checking_report_a_wrong_value_alike(string conf, string expected)
    {
        using var folder = new ConfFolder(conf);

        var thrown = Assert.Throws<LudoException>(() => new Delivery(Read(folder)));

        Assert.StartsWith("conf/application.conf" + expected, thrown.Message);
        Assert.Equal(thrown.Message, Assert.Single(ConfCheck.Run(folder.Root, [], Declared).Errors).Message);
    }

    [Fact]
    public void A_value_cancels_the_earlier_one_of_the_key_that_it_replaces()
    {
        using var folder = new ConfFolder("store.a.url=${NOT_SET}\nstore.b.url=kept\n%dev.store.a=memory");
        var config = Read(folder);
        Assert.Equal(("", "kept"), (config["store.a.url"], config["store.b.url"]));
    }

    [Fact]
    public void A_default_that_is_not_of_its_type_is_refused() =>
        Assert.Throws<ArgumentException>(() => Setting.Duration("a.wait", "soon", "how long to wait"));

    [Fact]
    public async Task The_compiler_finds_the_declarations_of_a_library_and_of_the_application()
    {
        const string Source = """
            public sealed class NAME : Ludo.Configuration.IDeclaresSettings
            {
                public static IEnumerable<Ludo.Configuration.Setting> Settings => [Ludo.Configuration.Setting.Flag("NAME.enabled", true, "")];
            }
            """;
        var library = new AppFiles
        {
            IsLibrary = true,
            ["Forum.cs"] = Source.Replace("NAME", "Forum", StringComparison.Ordinal),
        }.Compile();
        var files = new AppFiles
        {
            References = { library },
            ["app/Shop.cs"] = Source.Replace("NAME", "Shop", StringComparison.Ordinal),
            ["conf/application.conf"] = "forum.enabeld=false\nshop.enabld=false",
        };

        await using var app = await files.Start();

        Assert.Matches("(?s)Did you mean 'Forum.enabled'.*Did you mean 'Shop.enabled'", string.Join('\n', app.Log.All));
    }

    private static IConfiguration Read(ConfFolder folder) =>
        new ConfigurationBuilder()
            .Add(ConfigurationLoader.Load(folder.Root, LudoMode.Dev, [], folder.Variables, Declared).Source)
            .Build();

    private sealed class Declarations(Setting[] settings) : IConfDeclarations
    {
        public IReadOnlyList<string> Libraries => [];

        public IEnumerable<Setting> Settings() => settings;
    }
}

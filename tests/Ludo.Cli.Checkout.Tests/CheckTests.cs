namespace Ludo.Cli.Checkout.Tests;

public sealed class CheckTests(NewApplication application)
{
    [Fact]
    public async Task Each_error_is_reported_once_where_it_was_written()
    {
        using var shop = application.Copy();
        shop["app/views/Application/index.html"] = "#{params string name /}\n<p>${name.Lenght}</p>";
        shop["conf/application.conf"] = "http.port=eighty";
        shop["db/evolutions/2.sql"] = "-- !Ups";
        using var ludo = NewApplication.Ludo(shop, "check");

        Assert.Equal(1, await ludo.Exit());
        Assert.Collection(
            ludo.Errors.TrimEnd().Split('\n')[1..],
            line =>
                Assert.Matches(
                    @"^app/views/Application/index.html\(2,11\): error \w+: .*'Lenght'.* Did you mean 'Length'\?$",
                    line
                ),
            line => Assert.StartsWith("conf/application.conf(1,11): error LUDO3007: ", line),
            line => Assert.Matches(@"^db/evolutions/2.sql\(1,1\): error LUDO\d+: Script 1 is missing", line)
        );
    }

    [Fact]
    public async Task A_warning_is_shown_again_when_nothing_has_changed_and_tests_and_stray_files_are_not_compiled()
    {
        using var shop = application.Copy();
        shop["app/models/Order.cs"] = "public sealed class Order { public string Name { get; set; } }";
        foreach (
            var name in (string[])
                ["test/OrderTests.cs", "app/models/.#Order.cs", "app/views/main.html~", "app/views/.main.html.swp"]
        )
        {
            shop[name] = "#{ broken";
        }

        for (var run = 0; run < 2; run++)
        {
            using var ludo = NewApplication.Ludo(shop, "check");
            Assert.Equal(0, await ludo.Exit());
            Assert.Matches(@"^Checking Shop...\napp/models/Order.cs\(1,43\): warning CS8618: [^\n]+\n$", ludo.Errors);
            Assert.Equal("Shop has no errors.\n", ludo.Output);
        }
    }
}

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
}

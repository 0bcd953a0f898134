namespace Ludo.Cli.Checkout.Tests;

public sealed class RepeatedCheckTests(RepeatedCheckTests.TwoChecks checks)
    : IClassFixture<RepeatedCheckTests.TwoChecks>
{
    [Fact]
    public void Tests_and_the_stray_files_of_editors_are_not_compiled() =>
        Assert.All(checks.Runs, run => Assert.Equal((0, "Shop has no errors.\n"), (run.Status, run.Output)));

    [Fact]
    public void A_warning_is_shown_again_when_nothing_has_changed() =>
        Assert.All(checks.Runs, run =>
            Assert.Matches(@"^Checking Shop...\napp/models/Order.cs\(1,43\): warning CS8618: [^\n]+\n$", run.Errors)
        );

    /// <summary>Checks, twice, an application that has a warning and broken files that are no part of it.</summary>
    public sealed class TwoChecks(NewApplication application) : IAsyncLifetime
    {
        public List<(int Status, string Output, string Errors)> Runs { get; } = [];

        public async ValueTask InitializeAsync()
        {
            using var shop = application.Copy();
            shop["app/models/Order.cs"] = "public sealed class Order { public string Name { get; set; } }";
            string[] ignored =
            [
                "test/OrderTests.cs",
                "app/models/.#Order.cs",
                "app/views/main.html~",
                "app/views/.main.html.swp",
            ];
            foreach (var name in ignored)
                shop[name] = "#{ broken";

            for (var run = 0; run < 2; run++)
            {
                using var ludo = NewApplication.Ludo(shop, "check");
                var status = await ludo.Exit();
                Runs.Add((status, ludo.Output, ludo.Errors));
            }
        }

        public ValueTask DisposeAsync() => default;
    }
}

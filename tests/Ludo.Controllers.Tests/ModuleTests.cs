using Microsoft.Extensions.DependencyInjection;

namespace Ludo.Controllers.Tests;

public sealed class ModuleTests
{
    private static readonly Lazy<CompiledApp> Payments = new(() =>
        new AppFiles
        {
            References =
            {
                new AppFiles
                {
                    IsLibrary = true,
                    ["Banner.cs"] = """
                        namespace Acme;
                        public sealed class BannerModule : Module
                        {
                            public override void ConfigurePipeline(WebApplication app)
                            {
                                app.Use((http, next) => { http.Response.Headers["X-Action"] = http.GetEndpoint()?.DisplayName; return next(http); });
                                app.MapGet("/banner", () => "mapped");
                            }
                        }
                        """,
                }.Compile(),
            },
            ["conf/routes"] = "GET / Pay.index",
            ["conf/application.conf"] = "gateway.name=card",
            ["app/Payments.cs"] = """
                public interface IGateway { string Name { get; } }
                public sealed record Invoice(string Name) : IGateway;
                public sealed class Card(IConfiguration config) : IGateway
                {
                    public string Name { get; } = config["gateway.name"] is "broken" ? throw new FormatException("no gateway") : config["gateway.name"]!;
                }
                public sealed class Basket;

                public sealed class PaymentsModule : Module
                {
                    public override IEnumerable<Binding> Bindings(LudoEnvironment environment, IConfiguration config) =>
                    [
                        Bind<IGateway>().To<Card>().Eagerly(),
                        Bind<IGateway>().QualifiedWith("offline").To(new Invoice(environment.Id)),
                        Bind<Basket>().ToSelf().In(ServiceLifetime.Scoped),
                        .. config["twice"] is null ? [] : new[] { Bind<Basket>().ToProvider(_ => new Basket()) },
                    ];
                }

                public sealed class Pay(IGateway card, [FromKeyedServices("offline")] IGateway offline, Basket one, Basket two, Uri? none = null) : Controller
                {
                    public IResult Index() => Text($"{card.Name} {offline.Name} {one == two} {none}");
                }
                """,
        }.Compile()
    );

    [Fact]
    public async Task A_module_of_the_application_is_enabled_by_being_there_and_one_of_a_library_is_not()
    {
        await using var app = await Payments.Value.Start();

        var reply = await app.Get("/");

        Assert.Equal(("200 card test True", null), ($"{reply}", reply["X-Action"]));
    }

    [Fact]
    public async Task An_enabled_module_adds_middleware_that_sees_the_route_and_endpoints_of_its_own()
    {
        await using var app = await Payments.Value.Start(new() { Args = ["--ludo.modules.enabled=Acme.BannerModule"] });

        Assert.Equal("Pay.Index", (await app.Get("/"))["X-Action"]);
        Assert.Equal("200 mapped", $"{await app.Get("/banner")}");
        Assert.Equal("404 404 Not Found", $"{await app.Get("/other")}");
    }

    [Fact]
    public async Task Two_applications_in_one_process_share_nothing()
    {
        await using var one = await Payments.Value.Start(new() { Args = ["--gateway.name=one"] });
        await using var two = await Payments.Value.Start(new() { Args = ["--gateway.name=two"] });

        Assert.Equal(["200 one test True", "200 two test True"], [$"{await one.Get("/")}", $"{await two.Get("/")}"]);
    }

    [Theory]
    [InlineData(
        "--ludo.modules.disabled=PaymentsModule",
        "/project/app/Payments.cs(20,34): error LUDO4020: Pay takes a IGateway, which nothing provides."
    )]
    [InlineData(
        "--twice=yes",
        "/project/app/Payments.cs(16,1): error LUDO4021: Basket is already bound at /project/app/Payments.cs(15)."
    )]
    [InlineData("--ludo.modules.enabled=BanerModule", "There is no module 'BanerModule'. Did you mean 'BannerModule'?")]
    [InlineData("--application.log=LOUD", "'LOUD' is not a level.")]
    [InlineData("--application.baseUrl=example.org", "'example.org' is not a web address.")]
    [InlineData("--http.port=70000", "70000 is not a port.")]
    public async Task An_error_in_the_wiring_stops_the_start(string setting, string expected)
    {
        var error = await Assert.ThrowsAsync<LudoException>(() => Payments.Value.Start(new() { Args = [setting] }));

        Assert.Contains(expected, error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Stop_hooks_run_once_and_newest_first_even_when_one_fails()
    {
        List<string> ran = [];
        var app = await Payments.Value.Start();
        var lifecycle = app.Host.Services.GetRequiredService<IApplicationLifecycle>();
        lifecycle.AddStopHook(() => Task.Run(() => ran.Add("first")));
        lifecycle.AddStopHook(() => throw new FormatException("broken hook"));
        lifecycle.AddStopHook(() => Task.Run(() => ran.Add("last")));

        await app.DisposeAsync();

        Assert.Equal(["last", "first"], ran);
        Assert.Contains("broken hook", Assert.Single(app.Log.Problems), StringComparison.Ordinal);
    }

    [Fact]
    public Task An_eager_singleton_is_built_at_start() =>
        Assert.ThrowsAsync<FormatException>(() => Payments.Value.Start(new() { Args = ["--gateway.name=broken"] }));

    [Fact]
    public async Task A_port_in_use_is_named_with_the_way_out()
    {
        await using var first = await Payments.Value.Start();

        var error = await Assert.ThrowsAsync<LudoException>(() =>
            Payments.Value.Start(new() { Args = [$"--http.port={first.Address.Port}"] })
        );

        Assert.Equal(
            $"error LUDO5001: Cannot listen on http://127.0.0.1:{first.Address.Port}. Another program is using that port. "
                + "Stop it, or choose another port with --http.port=9001.",
            error.Message
        );
    }

    [Fact]
    public void A_module_that_takes_arguments_is_a_compile_error() =>
        Assert.StartsWith(
            "app/M.cs(1,21): error LUDO4004: Ludo cannot create the module M.",
            Assert.Single(
                new AppFiles { ["app/M.cs"] = "public sealed class M(int n) : Module { public int N => n; }" }
                    .Compile()
                    .Diagnostics
            ),
            StringComparison.Ordinal
        );
}

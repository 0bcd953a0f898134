using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;

namespace Ludo.Controllers.Tests;

public sealed class InjectionTests
{
    private const string Source = """
        public sealed class OfflineAttribute : QualifierAttribute;
        public sealed class RegionAttribute(string code) : QualifierAttribute
        {
            public string Code => code;
        }

        public interface IGateway { string Name { get; } }
        public sealed record Named(string Name) : IGateway;
        public sealed class Card : IGateway, IDisposable
        {
            public string Name { get; private set; } = "card";
            public void Dispose() => Name = "disposed";
        }

        public sealed class FromConf(IProvider<IConfiguration> config) : IProvider<IGateway>
        {
            public IGateway Get() => new Named(config.Get()["bank"]!);
        }

        public sealed class Counting : IProvider<IGateway>
        {
            private int count;
            public IGateway Get() => new Named($"no. {++count}");
        }

        public sealed class PaymentsModule() : SimpleModule(
            Bind<Card>().ToSelf().Eagerly(),
            Bind<IGateway>().To(Bind<Card>()),
            Bind<IGateway>().QualifiedWith<OfflineAttribute>().To(new Named("invoice")),
            Bind<IGateway>().QualifiedWith(new RegionAttribute("eu")).ToProvider<FromConf>(),
            Bind<IGateway>().QualifiedWith(new RegionAttribute("us")).ToProvider(new Counting()),
            Bind<IGateway>().QualifiedWith("spare").To(Bind<IGateway>().QualifiedWith<OfflineAttribute>()),
            Bind<Till>().ToSelf());

        public sealed record Till(IGateway Usual, [Offline] IGateway Offline, [Region("eu")] IGateway Europe);

        public sealed class Pay(Till till, [Region("us")] IGateway america, IInjector injector, IRoutes routes) : Controller
        {
            public IResult Index() => Text($"{till.Usual.Name}, {till.Offline.Name}, {till.Europe.Name}, {america.Name}");
            public IResult Spare() => Text(injector.InstanceOf(Module.Bind<IGateway>().QualifiedWith("spare")).Name);
            public IResult Here() => Text($"{routes.Find(Request)!.Action} of {string.Join(' ', routes.All.Select(route => route.Path))}");
        }

        public sealed class Clock;
        public sealed record Alarm(Clock Clock);
        public sealed class ByHandModule() : SimpleModule((environment, config) =>
        {
            var clock = new Clock();
            return new SimpleInjector().With(clock).With(new Alarm(clock)).Bindings;
        });

        public sealed record Hen(Egg Egg);
        public sealed record Egg(Hen Hen);
        public sealed record Chick(IProvider<Nest> Nest);
        public sealed record Nest(Chick Chick);
        public sealed class Basket;
        public sealed record Prices(Basket Basket);
        public sealed record Report(Prices Prices);
        public sealed record Reports(IEnumerable<Basket> Baskets);
        public sealed record Later(IProvider<Basket> Basket);
        public sealed record Export([Region("asia")] IGateway Gateway);
        public sealed record Needy(Basket Basket) : IProvider<Uri> { public Uri Get() => new("a:b"); }

        public sealed class Mistakes() : SimpleModule((_, config) => config["mistake"] switch
        {
            "missing" => [Bind<Prices>().ToSelf()],
            "qualifier" => [Bind<Export>().ToSelf()],
            "alias" => [Bind<object>().To(Bind<Basket>())],
            "provider" => [Bind<Uri>().ToProvider<Needy>()],
            "deferred" => [Bind<Later>().ToSelf()],
            "twice" => [Bind<IGateway>().QualifiedWith(new RegionAttribute("eu")).To<Card>()],
            "abstract" => [Bind<Stream>().ToSelf()],
            "cycle" => [Bind<Hen>().ToSelf(), Bind<Egg>().ToSelf()],
            "aliases" => [Bind<Uri>().To(Bind<Uri>().QualifiedWith("a")), Bind<Uri>().QualifiedWith("a").To(Bind<Uri>())],
            "function" => [Bind<Hen>().ToProvider(all => new Hen(all.GetRequiredService<Egg>())).Eagerly(), Bind<Egg>().ToSelf()],
            "null" => [Bind<Hen>().ToProvider(_ => null!).Eagerly()],
            "captive" => [Bind<Report>().ToSelf().In(ServiceLifetime.Singleton), Bind<Prices>().ToSelf(), Bind<Basket>().ToSelf().In(ServiceLifetime.Scoped)],
            "captives" => [Bind<Reports>().ToSelf().Eagerly(), Bind<Basket>().ToSelf().In(ServiceLifetime.Scoped)],
            "later" => [Bind<Later>().ToSelf().Eagerly(), Bind<Basket>().ToSelf().In(ServiceLifetime.Scoped)],
            _ => [Bind<Chick>().ToSelf().Eagerly(), Bind<Nest>().ToSelf()],
        });
        """;

    private static readonly Lazy<CompiledApp> Payments = new(() =>
        new AppFiles
        {
            ["conf/routes"] = "GET / Pay.index\nGET /spare Pay.spare\nGET /here Pay.here",
            ["conf/application.conf"] = "bank=giro",
            ["app/Payments.cs"] = Source,
        }.Compile()
    );

    [Fact]
    public async Task Every_kind_of_qualifier_and_target_reaches_controllers_and_services()
    {
        await using var app = await Payments.Value.Start();

        Assert.Equal("200 card, invoice, giro, no. 1", $"{await app.Get("/")}");
        Assert.Equal("200 invoice", $"{await app.Get("/spare")}");
        Assert.Equal("200 Pay.Here of / /spare /here", $"{await app.Get("/here")}");
    }

    [Fact]
    public async Task The_end_of_a_scope_does_not_dispose_the_singleton_behind_an_alias()
    {
        await using var app = await Payments.Value.Start();

        await using (var scope = app.Host.Services.CreateAsyncScope())
            scope.ServiceProvider.GetRequiredService(TypeOf("IGateway"));

        Assert.StartsWith("card,", (await app.Get("/")).Body, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Objects_that_are_wired_by_hand_are_the_applications_services()
    {
        await using var app = await Payments.Value.Start();
        var injector = app.Host.Services.GetRequiredService<IInjector>();

        Assert.Same(
            injector.InstanceOf(TypeOf("Clock")),
            TypeOf("Alarm").GetProperty("Clock")!.GetValue(injector.InstanceOf(TypeOf("Alarm")))
        );
        Assert.StartsWith(
            "Nothing provides Uri.",
            Assert.Throws<InvalidOperationException>(() => injector.InstanceOf<Uri>()).Message,
            StringComparison.Ordinal
        );
    }

    [Theory]
    [InlineData("missing", "LUDO4020: Prices takes a Basket, which nothing provides. Return Bind<Basket>().ToSelf()")]
    [InlineData("qualifier", "LUDO4020: Export takes a IGateway [Region(asia)], which nothing provides.")]
    [InlineData("alias", "LUDO4020: Object is bound to Basket, which nothing provides.")]
    [InlineData("provider", "LUDO4020: Needy takes a Basket, which nothing provides.")]
    [InlineData("deferred", "LUDO4020: Later takes a IProvider<Basket>, which nothing provides. Return Bind<Basket>()")]
    [InlineData("null", "LUDO4020: The provider of Hen returned null.")]
    [InlineData("abstract", "LUDO4024: Stream is abstract")]
    [InlineData("cycle", "LUDO4022: Hen needs itself: Hen -> Egg -> Hen.")]
    [InlineData("aliases", "LUDO4022: Uri needs itself: Uri -> Uri \"a\" -> Uri.")]
    [InlineData("function", "LUDO4022: The provider of Hen asks for something that needs Hen.")]
    [InlineData(
        "captive",
        "LUDO4023: Report is a singleton, and would keep one request's Basket for ever: Report -> Prices -> Basket."
    )]
    [InlineData("captives", "LUDO4023: Reports is a singleton")]
    [InlineData("later", "LUDO4023: Later is a singleton")]
    public async Task An_error_stops_the_start_in_prod_too_at_the_line_of_its_binding(string mistake, string expected)
    {
        var error = await Assert.ThrowsAsync<LudoException>(() =>
            Payments.Value.Start(new() { Mode = LudoMode.Prod, Args = [$"--mistake={mistake}"] })
        );

        Assert.StartsWith(
            $"/project/app/Payments.cs({LineOf($"\"{mistake}\" =>")},1): error {expected}",
            error.Message,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public async Task Two_attributes_with_the_same_values_are_one_key()
    {
        var error = await Assert.ThrowsAsync<LudoException>(() =>
            Payments.Value.Start(new() { Args = ["--mistake=twice"] })
        );

        Assert.Contains(
            $"IGateway [Region(eu)] is already bound at /project/app/Payments.cs({LineOf("\"twice\"")})",
            error.Message,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void A_binding_is_data_that_needs_no_container()
    {
        var module = new SimpleModule(
            Module.Bind<Stream>().QualifiedWith("spool").To<MemoryStream>().In(ServiceLifetime.Scoped)
        );

        var binding = Assert.Single(
            module.Bindings(new LudoEnvironment("", LudoMode.Test, "test"), new ConfigurationManager())
        );

        Assert.Equal(Module.Bind<Stream>().QualifiedWith("spool"), binding.Key);
        Assert.Equal(typeof(MemoryStream), Assert.IsType<ConstructionTarget>(binding.Target).Implementation);
        Assert.Equal(
            (ServiceLifetime.Scoped, false, "InjectionTests.cs"),
            (binding.Lifetime, binding.IsEager, Path.GetFileName(binding.File))
        );
    }

    [Fact]
    public void A_simple_injector_never_changes_ignores_qualifiers_and_falls_back_on_new_instances()
    {
        var first = new SimpleInjector().With("one");
        var second = first.With("two").With<Stream>(Stream.Null);

        Assert.Equal(
            ("one", "two"),
            (first.InstanceOf<string>(), second.InstanceOf(Module.Bind<string>().QualifiedWith("any")))
        );
        Assert.Same(Stream.Null, new SimpleInjector(second).InstanceOf<Stream>());
        Assert.NotSame(first.InstanceOf<Version>(), first.InstanceOf<Version>());
        Assert.StartsWith(
            "Stream has no",
            Assert.Throws<InvalidOperationException>(() => first.InstanceOf<Stream>()).Message,
            StringComparison.Ordinal
        );
    }

    private static int LineOf(string text) =>
        Source.AsSpan(0, Source.IndexOf(text, StringComparison.Ordinal)).Count('\n') + 1;

    private static Type TypeOf(string name) => Payments.Value.Assembly.GetType(name, throwOnError: true)!;
}

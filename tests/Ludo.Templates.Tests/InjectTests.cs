using Microsoft.Extensions.DependencyInjection;

namespace Ludo.Templates.Tests;

public sealed class InjectTests
{
    private static readonly Lazy<CompiledApp> Shop = new(() =>
        new AppFiles
        {
            ["conf/routes"] = "GET /{action} Pages.{action}",
            ["app/views/main.html"] = """
                #{inject Basket basket /}
                <p>${basket.Count} in your basket</p>#{doLayout /}
                """,
            ["app/views/tags/count.html"] = "#{inject Basket basket /}${basket.Count}",
            ["app/views/Pages/index.html"] = "#{extends 'main.html' /}#{inject Basket basket /}%{ basket.Count++; }%",
            ["app/views/Pages/cached.html"] = "#{cache 'count'}#{count /}#{/cache}",
            ["app/views/Pages/optional.html"] = "#{inject IList<Basket>? all /}${all is null}",
            ["app/views/Pages/missing.html"] = "\n#{inject IList<Basket> all /}",
            ["app/Pages.cs"] = """
                public sealed class Basket(List<string> events) : IAsyncDisposable
                {
                    public int Count { get; set; }
                    public ValueTask DisposeAsync() { events.Add("disposed"); return default; }
                }
                public sealed class ShopModule() : SimpleModule(
                    Bind<List<string>>().ToProvider(_ => []).In(ServiceLifetime.Singleton),
                    Bind<Basket>().ToSelf().In(ServiceLifetime.Scoped));
                public sealed class Pages(Basket basket) : Controller
                {
                    public IResult Index(int count) { basket.Count = count; return Views.Pages.Index(); }
                    public IResult Cached(int count) { basket.Count = count; return Views.Pages.Cached(); }
                    public IResult Optional() => Views.Pages.Optional();
                }
                public static class Probe
                {
                    public static View Index() => Views.Pages.Index();
                    public static View Missing() => Views.Pages.Missing();
                }
                """,
        }.Compile()
    );

    [Fact]
    public async Task A_page_and_its_layout_get_the_services_of_the_request()
    {
        await using var app = await Shop.Value.Start();

        Assert.Equal("<p>3 in your basket</p>", (await app.Get("/index?count=2")).Body);
    }

    [Fact]
    public async Task Outside_a_request_each_rendering_has_a_scope_of_its_own()
    {
        await using var app = await Shop.Value.Start();

        Assert.Equal("<p>1 in your basket</p>", ViewOf("Index").Render(app.Host.Services));
        Assert.Equal("<p>1 in your basket</p>", ViewOf("Index").Render(app.Host.Services));
        Assert.Equal(["disposed", "disposed"], app.Host.Services.GetRequiredService<List<string>>());
    }

    [Fact]
    public async Task A_scope_that_is_given_is_used_and_left_open()
    {
        await using var app = await Shop.Value.Start();
        await using var scope = app.Host.Services.CreateAsyncScope();

        ViewOf("Index").Render(scope.ServiceProvider);

        Assert.Equal("<p>2 in your basket</p>", ViewOf("Index").Render(scope.ServiceProvider));
        Assert.Empty(app.Host.Services.GetRequiredService<List<string>>());
    }

    [Fact]
    public async Task A_fragment_whose_tag_injects_is_not_cached()
    {
        await using var app = await Shop.Value.Start();

        Assert.Equal("1", (await app.Get("/cached?count=1")).Body);
        Assert.Equal("2", (await app.Get("/cached?count=2")).Body);
    }

    [Fact]
    public async Task A_nullable_service_may_be_missing()
    {
        await using var app = await Shop.Value.Start();

        Assert.Equal("true", (await app.Get("/optional")).Body);
    }

    [Fact]
    public async Task A_missing_service_is_reported_at_its_tag()
    {
        await using var app = await Shop.Value.Start();

        var error = Assert.Throws<LudoException>(() => ViewOf("Missing").Render(app.Host.Services));

        Assert.StartsWith(
            "app/views/Pages/missing.html(2,10): error LUDO2060: The template injects IList<Basket>, and no module",
            error.Message
        );
    }

    [Fact]
    public void Rendering_with_no_services_is_reported_with_the_fix() =>
        Assert.EndsWith("Call Render(services) instead.", Assert.Throws<LudoException>(ViewOf("Index").Render).Message);

    [Fact]
    public void The_applications_own_tag_of_that_name_still_works()
    {
        var site = new Site
        {
            ["tags/inject.html"] = "#{params object what /}(${what})",
            ["page.html"] = "#{params int a = 2, int b = 3 /}#{inject 'x' /}#{inject what:a /}#{inject a * b /}",
        };

        Assert.Equal("(x)(2)(6)", site.Render());
    }

    [Theory]
    [InlineData("#{inject TimeProvider /}", "a.html(1,3): error LUDO2005: #{inject} takes one type and one name")]
    [InlineData("#{inject TimeProvder clock /}", "a.html(1,10): error CS0246")]
    [InlineData("#{params int a /}#{inject Order a /}", "a.html(1,33): error LUDO2016")]
    [InlineData("#{if 1}#{inject Order a /}#{/if}", "a.html(1,8): error LUDO2005: #{inject} applies to the whole")]
    public void A_wrong_declaration_is_one_error(string text, string expected) =>
        Assert.StartsWith(expected, Assert.Single(new Site { ["a.html"] = text }.Diagnostics));

    private static View ViewOf(string name) => Shop.Value.Invoke<View>("Probe", name);
}

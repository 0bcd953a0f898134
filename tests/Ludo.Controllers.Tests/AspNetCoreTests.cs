using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;

namespace Ludo.Controllers.Tests;

public sealed class AspNetCoreTests
{
    private static readonly Lazy<CompiledApp> Guarded = new(() =>
        new AppFiles
        {
            ["conf/routes"] = """
                GET /pages/{name}  Pages.show
                GET /mine/{owner}  Pages.mine
                PUT /shared        Pages.shared
                GET /limited       Pages.limited
                GET /fail          Pages.fail
                GET /silent        Pages.silent
                """,
            ["app/views/errors/429.html"] = "Slow down",
            ["app/views/errors/401.html"] = "Sign in first",
            ["app/Pages.cs"] = """
                using Microsoft.AspNetCore.Authorization;
                using Microsoft.AspNetCore.Cors;
                using Microsoft.AspNetCore.RateLimiting;

                [Authorize("owner")]
                public abstract class Private : Controller;

                public sealed class Pages : Private
                {
                    [AllowAnonymous] public IResult Show(string name) => Text($"{name} {Routes.Pages.Show(name).Absolute(Request).Split('/', 4)[3]}");
                    public IResult Mine(string owner) => Text("mine");
                    [AllowAnonymous, EnableCors("friends")] public IResult Shared() => Ok();
                    [AllowAnonymous, EnableRateLimiting("once")] public IResult Limited() => Ok();
                    [AllowAnonymous] public IResult Silent() => TypedResults.Unauthorized();
                    [AllowAnonymous] public IResult Fail() => throw new FormatException();
                }

                public sealed class Guards : Module
                {
                    public override void ConfigureServices(IServiceCollection services, LudoEnvironment environment, IConfiguration config)
                    {
                        services.AddDataProtection().Services.AddSingleton<Microsoft.AspNetCore.DataProtection.IDataProtectionProvider>(
                            new Microsoft.AspNetCore.DataProtection.EphemeralDataProtectionProvider());
                        services.AddAuthentication().AddBearerToken();
                        services.AddAuthorizationBuilder().AddPolicy("owner", policy =>
                            policy.RequireAssertion(context => context.Resource is HttpContext http && "ada".Equals(http.Request.RouteValues["owner"])));
                        services.AddCors(cors => cors.AddPolicy("friends", policy => policy.WithOrigins("https://friend.test").WithMethods("PUT")));
                        services.AddRateLimiter(limits => limits.AddFixedWindowLimiter(
                            "once", window => (window.PermitLimit, window.Window) = (1, TimeSpan.FromDays(1)))
                            .RejectionStatusCode = 429);
                    }
                }
                """,
        }.Compile()
    );

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Authorization_cors_and_rate_limits_work_on_actions(bool ownMain)
    {
        await using var app = await Guarded.Value.Start(new() { OwnMain = ownMain ? UseGuards : null });

        Assert.Equal((401, 200), ((await app.Get("/mine/bob")).Status, (await app.Get("/mine/ada")).Status));
        Assert.Equal((200, 429), ((await app.Get("/limited")).Status, (await app.Get("/limited")).Status));
        var preflight = await app.Send(
            "OPTIONS",
            "/shared",
            "Origin: https://friend.test",
            "Access-Control-Request-Method: PUT"
        );
        Assert.Equal((204, "https://friend.test"), (preflight.Status, preflight["Access-Control-Allow-Origin"]));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_refusal_by_authorization_or_a_rate_limit_gets_its_error_page(bool ownMain)
    {
        await using var app = await Guarded.Value.Start(new() { OwnMain = ownMain ? UseGuards : null });
        await app.Get("/limited");

        var asJson = await app.Get("/mine/bob", "Accept: application/json");

        Assert.Equal("429 Slow down", $"{await app.Get("/limited")}");
        Assert.Equal("401 Sign in first", $"{await app.Get("/mine/bob")}");
        Assert.Equal("""401 {"title":"Unauthorized","status":401}""", $"{asJson}");
        Assert.Equal("401", $"{await app.Get("/silent")}");
    }

    [Fact]
    public async Task A_rate_limiters_own_rejection_handler_keeps_its_body()
    {
        await using var app = await Guarded.Value.Start(
            new()
            {
                Adjust = builder =>
                    builder.Services.AddRateLimiter(limits =>
                        limits.OnRejected = (rejection, _) =>
                            new(rejection.HttpContext.Response.WriteAsync("Mine", CancellationToken.None))
                    ),
            }
        );
        await app.Get("/limited");

        Assert.Equal("429 Mine", $"{await app.Get("/limited")}");
    }

    [Fact]
    public async Task Inside_a_plain_application_routes_live_between_its_endpoints_and_its_fallback()
    {
        await using var app = await Guarded.Value.Start(
            new()
            {
                OwnMain = host =>
                {
                    host.UseLudo();
                    host.MapGet("/pages/own", () => "own");
                    host.MapFallback(() => "fallback");
                },
            }
        );

        Assert.Equal("200 own", $"{await app.Get("/pages/own")}");
        Assert.Equal("200 a/b pages/a%2Fb", $"{await app.Get("/pages/a%2Fb")}");
        Assert.Equal("200 fallback", $"{await app.Get("/nowhere")}");
        Assert.Equal(401, (await app.Get("/mine/bob")).Status);
        Assert.Equal(405, (await app.Send("POST", "/pages/a")).Status);
        Assert.Equal(500, (await app.Get("/fail")).Status);
    }

    [Fact]
    public async Task A_path_base_and_a_rewrite_in_front_of_ludo_are_followed()
    {
        await using var app = await Guarded.Value.Start(
            new()
            {
                OwnMain = host =>
                {
                    host.UsePathBase("/base")
                        .Use(
                            (http, next) =>
                            {
                                if (http.Request.Path == "/old page")
                                    http.Request.Path = "/pages/new page";
                                return next(http);
                            }
                        );
                    host.UseRouting().UseAuthorization();
                    host.UseLudo();
                },
            }
        );

        Assert.Equal("200 a%b base/pages/a%25b", $"{await app.Get("/base/pages/a%25b")}");
        Assert.Equal("200 new page base/pages/new%20page", $"{await app.Get("/base/old%20page")}");
    }

    [Fact]
    public void An_application_with_its_own_main_keeps_it_and_can_call_add_ludo() =>
        Assert.Empty(
            new AppFiles
            {
                ["Program.cs"] = """
                var builder = WebApplication.CreateBuilder(args);
                builder.AddLudo();
                builder.Build().UseLudo().Run();
                """,
            }
                .Compile()
                .Diagnostics
        );

    [Fact]
    public async Task Using_ludo_without_adding_it_says_what_to_call()
    {
        await using var host = WebApplication.CreateSlimBuilder().Build();

        Assert.Equal("LUDO5003", Assert.Throws<LudoException>(host.UseLudo).Id);
    }

    private static void UseGuards(WebApplication host)
    {
        host.UseCors().UseAuthorization().UseRateLimiter();
        host.UseLudo();
    }
}

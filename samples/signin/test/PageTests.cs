namespace Signin.Tests;

public sealed class PageTests
{
    [Fact]
    public async Task The_first_page_is_shown_only_until_its_visitor_signs_out()
    {
        await using var app = await Start();
        app.Client.Session["user"] = "oidc:ada";

        var page = await app.Client.Get("/");
        Assert.Equal(["oidc:ada"], page.Texts("dd"));
        Assert.Equal("You are signed out.", (await page.Submit(button: "Sign out")).Flash["success"]);

        Assert.Equal("/sign-in", (await app.Client.Get("/")).Url.AbsolutePath);
    }

    [Fact]
    public async Task A_visitor_who_declines_at_the_provider_is_told_so()
    {
        await using var app = await Start();

        var away = await (await app.Client.Get("/sign-in")).Submit(button: "With OAuth 2");
        var state = System.Web.HttpUtility.ParseQueryString(new Uri(away.Headers["Location"]).Query)["state"];
        var back = await app.Client.Get($"/oauth2/back?error=access_denied&state={state}");

        Assert.Equal("You cancelled the sign-in.", back.Flash["error"]);
        Assert.Null(app.Client.Session["user"]);
    }

    private static Task<TestApp> Start() =>
        TestApp.Start<SignIn>(
            new()
            {
                Settings =
                {
                    ["oidc.demo.clientSecret"] = "unused",
                    ["oauth2.demo.clientSecret"] = "unused",
                    ["oauth1.demo.consumerSecret"] = "unused",
                },
            }
        );
}

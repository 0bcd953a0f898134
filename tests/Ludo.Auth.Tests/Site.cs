using Microsoft.Extensions.DependencyInjection;

namespace Ludo.Auth.Tests;

/// <summary>
/// An application that answers with who was signed in, or with the reason and the code of the failure.
/// </summary>
internal sealed class Site : IAsyncDisposable
{
    public const string Secret = "0123456789abcdef0123456789abcdef";

    private static readonly Lazy<CompiledApp> Compiled = new(() =>
        new AppFiles
        {
            ["conf/routes"] = """
                GET  /oidc          SignIn.oidc
                GET  /oidc/back     SignIn.oidcBack
                GET  /oauth2        SignIn.oauth2
                GET  /oauth2/back   SignIn.oauth2Back
                GET  /oauth1        SignIn.oauth1
                GET  /oauth1/back   SignIn.oauth1Back
                GET  /openid        SignIn.openId
                GET  /openid/loose  SignIn.loose
                + nocsrf
                *    /openid/back   SignIn.openIdBack
                GET  /uncaught      SignIn.uncaught
                """,
            ["app/SignIn.cs"] = """
                using Ludo.Auth;

                public sealed class SignIn(IOidcClient oidc, IOAuth2Client oauth2, IOAuth1Client oauth1, IOpenIdClient openId) : Controller
                {
                    private static readonly Dictionary<string, string> Email = new() { ["mail"] = "http://axschema.org/contact/email" };
                    private static readonly Dictionary<string, string> Names = new() { ["name"] = "http://axschema.org/namePerson", ["nickname"] = "" };

                    public async Task<IResult> Oidc(string name = "demo", string? maxAge = null)
                    {
                        var parameters = maxAge is null ? null : new Dictionary<string, string> { ["max_age"] = maxAge };
                        return Redirect(await oidc.RedirectUrl(name, Routes.SignIn.OidcBack(), Request, parameters));
                    }

                    public async Task<IResult> OidcBack()
                    {
                        var user = await oidc.VerifiedId("demo", Request);
                        Response.Headers["X-Refresh"] = user.Token.RefreshToken;
                        Response.Headers["X-Provider"] = user.Provider;
                        return Text($"{user.Id} {user.Attributes.GetValueOrDefault("email")} {user.Attributes.GetValueOrDefault("email_verified")}");
                    }

                    public async Task<IResult> OAuth2(string scope = "profile") =>
                        Redirect(await oauth2.RedirectUrl("demo", Routes.SignIn.OAuth2Back(), Request, new Dictionary<string, string> { ["scope"] = scope }));

                    public async Task<IResult> OAuth2Back() => Json(await oauth2.VerifiedToken("demo", Request));

                    public async Task<IResult> OAuth1() => Redirect(await oauth1.RedirectUrl("demo", Routes.SignIn.OAuth1Back(), Request));

                    public async Task<IResult> OAuth1Back() => Json(await oauth1.VerifiedToken("demo", Request));

                    public async Task<IResult> OpenId(string id = "") =>
                        Redirect(await openId.RedirectUrl(id, Routes.SignIn.OpenIdBack(), Request, required: Email, optional: Names));

                    public async Task<IResult> Loose(string id) => Redirect(await openId.RedirectUrl(id, Routes.SignIn.OpenIdBack().Absolute(Request)));

                    public async Task<IResult> OpenIdBack()
                    {
                        var user = await openId.VerifiedId(Request);
                        return Text(string.Join(' ', user.Attributes.Select(each => $"{each.Key}={each.Value}").Order().Prepend(user.Id)));
                    }

                    public Task<IResult> Uncaught() => OpenIdBack();

                    [Catch(Unless = [nameof(Uncaught)])]
                    public IResult Failed(SignInException failure)
                    {
                        Response.Headers["X-Message"] = Uri.EscapeDataString(failure.Message);
                        return Text($"{failure.Reason} {failure.Code} {failure.ProviderError}");
                    }
                }
                """,
        }.Compile()
    );

    public TestClock Clock { get; } = new();

    public RunningApp App { get; private set; } = null!;

    /// <summary>
    /// Changes what a provider says to the application, given the path that was asked for and the real answer.
    /// </summary>
    public Func<string, string, string>? Rewrite { get; set; }

    public static async Task<Site> Start(string[] settings, ICache? sharedCache = null, DateTimeOffset? now = null)
    {
        var site = new Site();
        site.Clock.SetUtcNow(now ?? DateTimeOffset.UtcNow);
        site.App = await Compiled.Value.Start(
            new()
            {
                Args = ["--application.secret=" + Secret, .. settings],
                Time = site.Clock,
                Adjust = builder =>
                {
                    builder.Services.AddHttpClient("Ludo.WS").AddHttpMessageHandler(() => new Rewriter(site));
                    if (sharedCache is not null)
                        builder.Services.AddSingleton(sharedCache);
                },
            }
        );
        return site;
    }

    public T Get<T>()
        where T : notnull => App.Host.Services.GetRequiredService<T>();

    public Visitor NewVisitor() => new(App.Address);

    public ValueTask DisposeAsync() => App.DisposeAsync();

    private sealed class Rewriter(Site site) : DelegatingHandler
    {
        protected override async Task<HttpResponseMessage> SendAsync(
            HttpRequestMessage request,
            CancellationToken cancellationToken
        )
        {
            var response = await base.SendAsync(request, cancellationToken);
            if (site.Rewrite is not { } rewrite)
                return response;
            var text = rewrite(
                request.RequestUri!.AbsolutePath,
                await response.Content.ReadAsStringAsync(cancellationToken)
            );
            response.Content = new StringContent(text, response.Content.Headers.ContentType);
            return response;
        }
    }
}

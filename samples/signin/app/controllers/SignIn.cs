/// <summary>Four protocols, each as two actions.</summary>
public sealed class SignIn(
    IOidcClient oidc,
    IOAuth2Client oauth2,
    IOAuth1Client oauth1,
    IOpenIdClient openId,
    IWS ws,
    IConfiguration config,
    ILogger<SignIn> log
) : Controller
{
    public async Task<IResult> Oidc() => Redirect(await oidc.RedirectUrl("demo", Routes.SignIn.OidcBack(), Request));

    public async Task<IResult> OidcBack()
    {
        var user = await oidc.VerifiedId("demo", Request);
        return Welcome($"oidc:{user.Id}", user.Attributes.GetValueOrDefault("email"));
    }

    public async Task<IResult> OAuth2() =>
        Redirect(await oauth2.RedirectUrl("demo", Routes.SignIn.OAuth2Back(), Request));

    public async Task<IResult> OAuth2Back()
    {
        var token = await oauth2.VerifiedToken("demo", Request);
        return Welcome($"oauth2:{await LoginOf(ws.Url(config["profiles.oauth2"]!).WithBearer(token.AccessToken))}");
    }

    public async Task<IResult> OAuth1() =>
        Redirect(await oauth1.RedirectUrl("demo", Routes.SignIn.OAuth1Back(), Request));

    public async Task<IResult> OAuth1Back()
    {
        var token = await oauth1.VerifiedToken("demo", Request);
        return Welcome($"oauth1:{await LoginOf(oauth1.Sign("demo", token, ws.Url(config["profiles.oauth1"]!)))}");
    }

    public async Task<IResult> OpenId(string id = "")
    {
        Dictionary<string, string> wanted = new() { ["email"] = "http://axschema.org/contact/email" };
        return Redirect(await openId.RedirectUrl(id, Routes.SignIn.OpenIdBack(), Request, optional: wanted));
    }

    public async Task<IResult> OpenIdBack()
    {
        var user = await openId.VerifiedId(Request);
        return Welcome($"openid:{user.Id}", user.Attributes.GetValueOrDefault("email"));
    }

    [Catch]
    public IResult Failed(SignInException failure)
    {
        log.LogInformation("Nobody was signed in ({Code}): {Message}", failure.Code, failure.Message);
        Flash["error"] = failure.Reason switch
        {
            SignInFailure.Cancelled => "You cancelled the sign-in.",
            SignInFailure.Expired => "That sign-in is no longer valid. Please start again.",
            SignInFailure.Unreachable => "No provider answers at that address.",
            _ => "That sign-in was refused.",
        };
        return Redirect(Routes.Pages.Login());
    }

    private static async Task<string> LoginOf(WSRequest profile)
    {
        using var reply = await profile.Get();
        return (await reply.EnsureSuccess().ReadJson()).GetProperty("login").GetString()!;
    }

    // Two providers may each have an "ann", so a user's key says whose it is.
    private IResult Welcome(string user, string? email = null)
    {
        Session.Clear();
        Session["user"] = user;
        Session["email"] = email;
        return Redirect(Routes.Pages.Index());
    }
}

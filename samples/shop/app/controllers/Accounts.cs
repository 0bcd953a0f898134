/// <summary>Signing in and out, and the choice of language.</summary>
public sealed class Accounts(Customers customers) : Controller
{
    public IResult Login() => Views.Accounts.Login(new Form<Credentials>());

    public async Task<IResult> SignIn(Form<Credentials> form)
    {
        if (!form.HasErrors && await customers.Verify(form.Value.Email, form.Value.Password) is { } customer)
            return Welcome(customer.Email);
        if (!form.HasErrors)
            form.AddError("password", "account.wrong");
        return Views.Accounts.Login(form).WithStatus(422);
    }

    public IResult New() => Views.Accounts.New(new Form<NewAccount>());

    public async Task<IResult> Create(Form<NewAccount> form)
    {
        if (!form.HasErrors && await customers.Add(form.Value.Email, form.Value.Password) is { } customer)
            return Welcome(customer.Email);
        if (!form.HasErrors)
            form.AddError("email", "account.taken");
        return Views.Accounts.New(form).WithStatus(422);
    }

    public IResult SignOut()
    {
        Session.Clear();
        Flash["success"] = Messages["account.signedOut"];
        return Redirect(Routes.Products.Index());
    }

    public IResult Language(string code)
    {
        if (!ChangeLang(code))
            return NotFound();
        var cameFromHere =
            Uri.TryCreate(Request.Headers.Referer, UriKind.Absolute, out var page)
            && page.Authority == Request.Host.Value;
        return cameFromHere ? Redirect(page!.AbsoluteUri) : Redirect(Routes.Products.Index());
    }

    private IResult Welcome(string email)
    {
        var next = Session["next"];
        Session.Clear();
        Session["user"] = email;
        Flash["success"] = Messages["account.welcome", email];
        return next is null ? Redirect(Routes.Products.Index()) : Redirect(next);
    }
}

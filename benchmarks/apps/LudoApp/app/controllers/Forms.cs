/// <summary>The workloads that send a body.</summary>
public sealed class Forms : Controller
{
    public IResult SignIn()
    {
        Session["user"] = "guest";
        return Text(Session.AuthenticityToken);
    }

    public IResult Order(Form<OrderForm> form)
    {
        if (Session["user"] is not { } user)
            return Forbidden();
        if (form.HasErrors)
            return BadRequest(form);
        Session["last"] = form.Value.Name;
        return Text($"{user} orders {form.Value.Count} {form.Value.Name}");
    }

    public IResult Lines(List<LineForm> lines) => Json(new Greeting($"{lines.Count} lines"));

    public IResult Bulk(Bulk bulk) => Ok();

    public IResult Upload(Upload file) => Json(new Greeting($"{file.Length} bytes"));
}

/// <summary>What the bodies at the size limit are bound to.</summary>
public sealed record Bulk(
    string? Text,
    byte[]? Bytes,
    List<List<int>> Numbers,
    List<List<string>> Words,
    List<Bulk> Parts
);

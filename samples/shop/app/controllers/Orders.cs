/// <summary>A customer's orders.</summary>
public sealed class Orders(Catalogue catalogue, OrderBook orders, Photos photos) : Controller
{
    private string User => Session["user"]!;

    [Before]
    public IResult? RequireUser()
    {
        if (Session["user"] is not null) return null;
        Session["next"] = Request.Method == "GET" ? Request.PathBase + Request.Path : null;
        return Redirect(Routes.Accounts.Login());
    }

    public IResult Index() => Views.Orders.Index(orders.Of(User));

    public IResult New(long productId) => catalogue.Find(productId) is { } product
        ? Views.Orders.New(product, Form.Of(new NewOrder(productId, Session["name"] ?? "", 1, Delivery.Post, null, false, null, null)))
        : NotFound(Messages["product.unknown"]);

    public async Task<IResult> Create(Form<NewOrder> form)
    {
        if (catalogue.Find(form.Value.ProductId) is not { } product) return NotFound(Messages["product.unknown"]);
        if (!form.HasErrors && !catalogue.ChangeStock(product.Id, -form.Value.Count)) form.AddError("count", "order.tooMany", product.Stock);
        if (form.HasErrors) return Request.Format == "json" ? BadRequest(form) : Views.Orders.New(product, form).WithStatus(422);

        var photo = form.Value.Photo is { } upload ? await photos.Keep(upload) : null;
        var order = orders.Place(User, product, form.Value, photo);
        Session["name"] = order.Name;
        Flash["success"] = Messages["order.placed", order.Id];
        return Redirect(Routes.Orders.Show(order.Id));
    }

    public IResult Show(long id) => orders.Find(User, id) is { } order ? Views.Orders.Show(order) : NotFound();

    public IResult Photo(long id) => orders.Find(User, id) is { Photo: { } name } ? Binary(photos.Find(name)) : NotFound();
}

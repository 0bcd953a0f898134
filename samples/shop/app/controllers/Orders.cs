/// <summary>A customer's orders.</summary>
public sealed class Orders(Catalogue catalogue, OrderBook orders, Photos photos, IJobs jobs) : Controller
{
    private string User => Session["user"]!;

    [Before]
    public IResult? RequireUser()
    {
        if (Session["user"] is not null)
            return null;
        Session["next"] = Request.Method == "GET" ? Request.PathBase + Request.Path : null;
        return Redirect(Routes.Accounts.Login());
    }

    public async Task<IResult> Index() => Views.Orders.Index(await orders.Of(User));

    public async Task<IResult> New(long productId) =>
        await catalogue.Find(productId) is { } product
            ? Views.Orders.New(
                product,
                Form.Of(new NewOrder(productId, Session["name"] ?? "", 1, Delivery.Post, null, false, null, null))
            )
            : NotFound(Messages["product.unknown"]);

    /// <summary>The stock goes down, and the mail goes out, only if the order is stored too.</summary>
    [Transactional]
    public async Task<IResult> Create(Form<NewOrder> form)
    {
        if (await catalogue.Find(form.Value.ProductId) is not { } product)
            return NotFound(Messages["product.unknown"]);
        var thumbnail = form is { HasErrors: false, Value.Photo: { } given } ? await photos.Thumbnail(given) : [];
        if (thumbnail is null)
            form.AddError("photo", "order.badPhoto");
        if (!form.HasErrors && !await catalogue.ChangeStock(product.Id, -form.Value.Count))
            form.AddError("count", "order.tooMany", product.Stock);
        if (form.HasErrors)
            return Request.Format == "json" ? BadRequest(form) : Views.Orders.New(product, form).WithStatus(422);

        var photo = form.Value.Photo is { } upload ? await photos.Keep(upload, thumbnail!) : null;
        var order = await orders.Place(User, product, form.Value, photo);
        await jobs.Enqueue(new SendConfirmation(order.Id, Messages["order.title", order.Id], Lang));
        Session["name"] = order.Name;
        Flash["success"] = Messages["order.placed", order.Id];
        return Redirect(Routes.Orders.Show(order.Id));
    }

    public async Task<IResult> Show(long id) =>
        await orders.Find(User, id) is { } order ? Views.Orders.Show(order) : NotFound();

    public async Task<IResult> Invoice(long id)
    {
        if (await orders.Find(User, id) is null)
            return NotFound();
        return Binary(await jobs.Now(new InvoicePdf(id)), $"invoice-{id}.pdf");
    }

    /// <summary>The same invoice, in the form that runs the action twice and holds no services in between.</summary>
    public async Task<IResult> ViewInvoice(long id)
    {
        if (!IsNew)
            return Binary(await (Task<byte[]>)Args["pdf"]!, $"invoice-{id}.pdf", inline: true);
        if (await orders.Find(User, id) is null)
            return NotFound();
        var pdf = jobs.Now(new InvoicePdf(id));
        Args["pdf"] = pdf;
        return WaitFor(pdf);
    }

    public async Task<IResult> Photo(long id) =>
        await orders.Find(User, id) is { Photo: { } name } ? Binary(photos.Find(name)) : NotFound();

    public async Task<IResult> Thumbnail(long id) =>
        await orders.Find(User, id) is { Photo: { } name } ? Binary(photos.FindThumbnail(name)) : NotFound();
}

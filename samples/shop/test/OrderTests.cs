namespace Shop.Tests;

public sealed class OrderTests
{
    private const long ClayTeapot = 4;

    [Fact]
    public async Task A_visitor_signs_in_orders_and_is_sent_the_invoice()
    {
        await using var app = await TestApp.Start<ShopModule>();

        var signIn = await app.Client.Get(Routes.Orders.New(ClayTeapot));
        var form = await signIn.Submit(new() { ["email"] = "guest@example.org", ["password"] = "first flush" });
        var order = await form.Submit(
            new()
            {
                ["name"] = "Zoë",
                ["count"] = 2,
                ["gift"] = true,
            }
        );

        Assert.Equal(["€96.00"], order.Texts(".price"));
        Assert.Equal("Zoë", app.Client.Session["name"]);
        Assert.Equal([order.Flash["success"]], order.Texts("[role=status]"));
        Assert.True((await app.GetFresh<ShopDb>().Orders.SingleAsync()).Gift);

        var mail = await app.Until(() => app.Get<Mailbox>().LastReceivedBy("guest@example.org"));
        Assert.Equal("invoice-1.pdf", Assert.Single(mail.Attachments).ContentDisposition?.FileName);
    }

    [Fact]
    public async Task An_order_queues_its_confirmation()
    {
        await using var app = await TestApp.Start<ShopModule>(new() { Settings = { ["jobs.workers"] = "false" } });
        var signIn = await app.Client.Get(Routes.Orders.New(ClayTeapot));
        var form = await signIn.Submit(new() { ["email"] = "guest@example.org", ["password"] = "first flush" });
        await form.Submit(new() { ["name"] = "Zoë" });

        var queue = app.Get<IJobQueue>();
        Assert.Equal(1, Assert.Single(await queue.Enqueued<SendConfirmation>()).OrderId);
        await queue.RunUntilEmpty();
        Assert.NotNull(app.Get<Mailbox>().LastReceivedBy("guest@example.org"));
    }

    [Fact]
    public async Task A_form_with_mistakes_comes_back_as_it_was_typed()
    {
        await using var app = await TestApp.Start<ShopModule>(
            new() { Now = new DateTimeOffset(2030, 6, 1, 12, 0, 0, TimeSpan.Zero) }
        );
        app.Client.Session["user"] = Customers.GuestEmail;

        var form = await app.Client.Get(Routes.Orders.New(ClayTeapot));
        var again = await form.Submit(
            new()
            {
                ["name"] = "<Zoë>",
                ["due"] = new DateOnly(2030, 5, 31),
                ["photo"] = new TestFile("a.png", [1, 2, 3, 4]),
            }
        );

        Assert.Equal(422, again.Status);
        Assert.Equal(
            ["due_error", "photo_error"],
            again.Document.QuerySelectorAll(".hasError .error").Select(error => error.Id)
        );
        Assert.Equal("<Zoë>", again.Document.GetElementById("name")?.GetAttribute("value"));
        Assert.Empty(app.Get<ShopDb>().Orders);
    }

    [Theory]
    [InlineData("/orders/1/invoice", "attachment")]
    [InlineData("/orders/1/invoice/view", "inline")]
    public async Task An_invoice_is_a_pdf_that_only_its_customer_gets(string path, string disposition)
    {
        await using var app = await TestApp.Start<ShopModule>();
        var stranger = app.NewClient();
        app.Client.Session["user"] = Customers.GuestEmail;
        stranger.Session["user"] = "other@example.org";
        await app.Client.Post(
            Routes.Orders.Create(ClayTeapot),
            new()
            {
                ["name"] = "Zoë",
                ["count"] = 2,
                ["delivery"] = Delivery.Post,
            }
        );

        var invoice = await app.Client.Get(path);

        Assert.Equal("application/pdf", invoice.ContentType);
        Assert.StartsWith(disposition, invoice.Headers["Content-Disposition"]);
        Assert.StartsWith("%PDF-", invoice.Text);
        Assert.Contains("/FontFile2", invoice.Text);
        Assert.Equal(404, (await stranger.Get(path)).Status);
    }
}

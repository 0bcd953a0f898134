using System.Text;

namespace Ludo.Samples.Tests;

public sealed class InvoiceTests
{
    [Fact]
    public async Task An_order_has_an_invoice_in_both_forms_and_is_confirmed_by_mail()
    {
        using var shop = await SampleProcess.Start("Shop");
        using var client = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = shop.Address };
        client.DefaultRequestHeaders.Add("Sec-Fetch-Site", "same-origin");
        Task Post(string path, string form) => client.PostAsync(path, new StringContent(form, null, "application/x-www-form-urlencoded"));
        await Post("/sign-in", "email=guest@example.org&password=first+flush");
        await Post("/orders/new/4", "name=Zoë&count=2&delivery=Post");

        foreach (var (path, disposition) in new[] { ("/orders/1/invoice", "attachment"), ("/orders/1/invoice/view", "inline") })
        {
            using var reply = await client.GetAsync(path);
            var pdf = Encoding.Latin1.GetString(await reply.Content.ReadAsByteArrayAsync());
            Assert.Equal("application/pdf", reply.Content.Headers.ContentType?.MediaType);
            Assert.Equal(disposition, reply.Content.Headers.ContentDisposition?.DispositionType);
            Assert.StartsWith("%PDF-", pdf, StringComparison.Ordinal);
            Assert.Contains("/FontFile2", pdf, StringComparison.Ordinal);
        }

        Assert.Equal(404, (int)(await client.GetAsync("/orders/2/invoice/view")).StatusCode);
        await shop.Process.Line("The mail 'Order 1'");
        Assert.Contains("invoice-1.pdf", await client.GetStringAsync("/@mail"), StringComparison.Ordinal);
    }
}

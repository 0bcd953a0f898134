using PdfSharp.Drawing;
using PdfSharp.Fonts;
using PdfSharp.Pdf;
using PdfSharp.Snippets.Font;

/// <summary>Draws an order's invoice. It is a job, so that many at once cannot slow the pages down.</summary>
public sealed record InvoicePdf(long OrderId) : Job<byte[]>
{
    // This resolver brings its own font, so the machine needs none.
    static InvoicePdf() => GlobalFontSettings.FontResolver ??= new FailsafeFontResolver();

    public async Task<byte[]> Run(OrderBook orders)
    {
        var order = await orders.Get(OrderId);
        using var document = new PdfDocument();
        document.Info.Title = $"Invoice {order.Id}";
        using (var page = XGraphics.FromPdfPage(document.AddPage()))
            Draw(page, order);

        using var file = new MemoryStream();
        await document.SaveAsync(file);
        return file.ToArray();
    }

    private static void Draw(XGraphics page, Order order)
    {
        const double Left = 72;
        var right = page.PageSize.Width - Left;
        XFont heading = new("Segoe WP", 22, XFontStyleEx.Bold),
            text = new("Segoe WP", 12);
        page.DrawString("Kettle & Leaf", heading, XBrushes.DarkGreen, Left, 100);
        page.DrawString($"Invoice {order.Id}, for {order.Name}", text, XBrushes.Black, Left, 130);
        page.DrawString($"{order.Count} × {order.Product.Name}", text, XBrushes.Black, Left, 190);
        page.DrawLine(XPens.Gray, Left, 205, right, 205);
        page.DrawString("Total", text, XBrushes.Black, Left, 230);
        page.DrawString(
            FormattableString.Invariant($"€{order.Total:N2}"),
            text,
            XBrushes.Black,
            right,
            230,
            XStringFormats.BaseLineRight
        );
    }
}

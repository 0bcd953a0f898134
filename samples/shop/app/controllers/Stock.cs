/// <summary>What is left of each product: a page that follows it, and an export.</summary>
public sealed class Stock(Catalogue catalogue, TimeProvider time) : Controller
{
    public async Task<IResult> Index() => Views.Stock.Index(await catalogue.All());

    /// <summary>Answers when the stock is no longer what the page has seen.</summary>
    public async Task<IResult> Changes(string seen)
    {
        var levels = string.Join('.', (await catalogue.All()).Select(product => product.Stock));
        var hasWaitedLong = time.GetUtcNow() - RequestTime > TimeSpan.FromSeconds(25);
        return levels != seen || hasWaitedLong ? Text(levels) : Suspend("1s");
    }

    public async Task<IResult> Restock(long id) => await catalogue.ChangeStock(id, 6) ? NoContent() : NotFound();

    public IResult Export() => Chunked(Rows(), "text/csv", "stock.csv");

    // A .csv template keeps each value in its cell, and keeps a name such as "=1+1" from being a formula.
    private async IAsyncEnumerable<string> Rows()
    {
        yield return "id,name,price,stock\n";
        await foreach (var product in catalogue.OneByOne())
            yield return Views.Stock.Row(product).Render();
    }
}

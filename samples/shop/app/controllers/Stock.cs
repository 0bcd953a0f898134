/// <summary>What is left of each product: a page that follows it, and an export.</summary>
public sealed class Stock(Catalogue catalogue, TimeProvider time) : Controller
{
    public IResult Index() => Views.Stock.Index(catalogue.All);

    /// <summary>Answers when the stock is no longer what the page has seen.</summary>
    public IResult Changes(string seen)
    {
        var levels = string.Join('.', catalogue.All.Select(product => product.Stock));
        var hasWaitedLong = time.GetUtcNow() - RequestTime > TimeSpan.FromSeconds(25);
        return levels != seen || hasWaitedLong ? Text(levels) : Suspend("1s");
    }

    public IResult Restock(long id) => catalogue.ChangeStock(id, 6) ? NoContent() : NotFound();

    public IResult Export() => Chunked(Rows(), "text/csv", "stock.csv");

    // A .csv template keeps each value in its cell, and keeps a name such as "=1+1" from being a formula.
    private IEnumerable<string> Rows()
    {
        yield return "id,name,price,stock\n";
        foreach (var product in catalogue.All) yield return Views.Stock.Row(product).Render();
    }
}

/// <summary>The catalogue's pages.</summary>
public sealed class Products(Catalogue catalogue) : Controller
{
    public async Task<IResult> Index()
    {
        var all = await catalogue.All();
        return Views.Products.Index(all, all);
    }

    /// <summary>A page for the form, and JSON for the script that searches as one types.</summary>
    public async Task<IResult> Search(string q = "")
    {
        var all = await catalogue.All();
        IReadOnlyList<Product> found = [.. all.Where(product => product.Matches(q))];
        return Request.Format == "json" ? Json(found) : Views.Products.Index(all, found, q);
    }

    /// <summary>For search engines. With <c>redis.url</c> set, all nodes share one copy.</summary>
    [CacheFor("10mn")]
    public async Task<IResult> Sitemap() =>
        Text(
            string.Concat(
                (await catalogue.All()).Select(product =>
                    Routes.Products.Show(product.Id, product.Slug).Absolute(Request) + "\n"
                )
            )
        );

    public async Task<IResult> Shelf(Shelf shelf) => Views.Products.Shelf(shelf, await catalogue.On(shelf));

    public async Task<IResult> Show(long id, string slug)
    {
        if (await catalogue.Find(id) is not { } product)
            return NotFound(Messages["product.unknown"]);
        if (slug != product.Slug)
            return Redirect(Routes.Products.Show(id, product.Slug), permanent: true);
        return Views.Products.Show(product, [.. (await catalogue.On(product.Shelf)).Where(other => other.Id != id)]);
    }
}

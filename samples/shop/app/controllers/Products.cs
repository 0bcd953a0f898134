/// <summary>The catalogue's pages.</summary>
public sealed class Products(Catalogue catalogue) : Controller
{
    public IResult Index() => Views.Products.Index(catalogue.All);

    public IResult Shelf(Shelf shelf) => Views.Products.Shelf(shelf, catalogue.On(shelf));

    public IResult Show(long id, string slug)
    {
        if (catalogue.Find(id) is not { } product) return NotFound("We have no such product.");
        if (slug != product.Slug) return Redirect(Routes.Products.Show(id, product.Slug), permanent: true);
        return Views.Products.Show(product, [.. catalogue.On(product.Shelf).Where(other => other.Id != id)]);
    }
}

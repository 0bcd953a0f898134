/// <summary>The catalogue's pages.</summary>
public sealed class Products(Catalogue catalogue) : Controller
{
    public IResult Index() => Views.Products.Index(catalogue.All, catalogue.All);

    /// <summary>A page for the form, and JSON for the script that searches as one types.</summary>
    public IResult Search(string q = "")
    {
        var found = catalogue.Matching(q);
        return Request.Format == "json" ? Json(found) : Views.Products.Index(catalogue.All, found, q);
    }

    public IResult Shelf(Shelf shelf) => Views.Products.Shelf(shelf, catalogue.On(shelf));

    public IResult Show(long id, string slug)
    {
        if (catalogue.Find(id) is not { } product) return NotFound(Messages["product.unknown"]);
        if (slug != product.Slug) return Redirect(Routes.Products.Show(id, product.Slug), permanent: true);
        return Views.Products.Show(product, [.. catalogue.On(product.Shelf).Where(other => other.Id != id)]);
    }
}

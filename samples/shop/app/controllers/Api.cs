using System.Text.Json.Serialization;

/// <summary>The catalogue as JSON.</summary>
public sealed class Api(Catalogue catalogue) : Controller
{
    [After]
    public void AllowCaching() => Response.Headers.CacheControl = "max-age=10";

    public async Task<IResult> Products(Shelf? shelf, int limit) =>
        Json(
            (shelf is null ? await catalogue.All() : await catalogue.On(shelf.Value))
                .Take(limit)
                .Select(Describe)
                .ToList()
        );

    public async Task<IResult> Product(long id) =>
        await catalogue.Find(id) is { } product ? Json(Describe(product)) : NotFound("We have no such product.");

    private ProductJson Describe(Product product) =>
        new(
            product.Id,
            product.Name,
            product.Price,
            product.Stock,
            Routes.Products.Show(product.Id, product.Slug).Absolute(Request)
        );
}

/// <summary>What the API says of a product.</summary>
public sealed record ProductJson(long Id, string Name, decimal Price, int Stock, string Url);

/// <summary>Ludo finds this context, so the API needs no reflection.</summary>
[JsonSerializable(typeof(List<ProductJson>))]
[JsonSerializable(typeof(IReadOnlyList<Product>))]
public sealed partial class ShopJson : JsonSerializerContext;

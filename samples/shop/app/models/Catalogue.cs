/// <summary>Everything that the shop sells.</summary>
public sealed class Catalogue
{
    private readonly Product[] products =
    [
        new(1, "Sencha, first flush", Shelf.Tea, 14.50m, 32, "tin-green", "Steamed spring leaves, sweet and grassy. Brew for a minute at 70 °C."),
        new(2, "Assam breakfast", Shelf.Tea, 9.80m, 54, "tin-red", "Malty and strong enough for milk. Brew for four minutes at a full boil."),
        new(3, "Thé à la menthe", Shelf.Tea, 8.20m, 4, "tin-blue", "Gunpowder green with dried spearmint. Pour it from a height."),
        new(4, "Clay teapot", Shelf.Pots, 48m, 7, "pot-clay", "Unglazed red clay that seasons with every brew. Holds 450 ml."),
        new(5, "Cast-iron kettle", Shelf.Pots, 86m, 0, "kettle", "Enamelled inside, and keeps water hot through a long afternoon. Holds 1.2 l."),
        new(6, "Porcelain teapot", Shelf.Pots, 39m, 12, "pot-white", "Thin, white and neutral, for tasting one tea after another. Holds 800 ml."),
        new(7, "Celadon cup & saucer", Shelf.Cups, 22m, 18, "cup", "A crackled green glaze that darkens slowly with use. Holds 180 ml."),
        new(8, "Matcha bowl", Shelf.Cups, 34m, 3, "bowl", "Wide enough to whisk in, with a foot that sits well in the hand."),
    ];

    public IReadOnlyList<Product> All => products;

    /// <summary>The products whose name or summary has a text, whatever its case and accents.</summary>
    public IReadOnlyList<Product> Matching(string text) =>
        [.. products.Where(product => $"{product.Name} {product.Summary}".NoAccents().Contains(text.Trim().NoAccents(), StringComparison.OrdinalIgnoreCase))];

    public Product? Find(long id) => products.FirstOrDefault(product => product.Id == id);

    /// <summary>Adds to a product's stock, or takes from it. False when there is no such product, or not enough of it.</summary>
    public bool ChangeStock(long id, int by)
    {
        lock (products)
        {
            var index = Array.FindIndex(products, product => product.Id == id);
            if (index < 0 || products[index].Stock + by < 0) return false;
            products[index] = products[index] with { Stock = products[index].Stock + by };
            return true;
        }
    }

    public IReadOnlyList<Product> On(Shelf shelf) => [.. products.Where(product => product.Shelf == shelf)];
}

/// <summary>Everything that the shop sells.</summary>
public sealed class Catalogue(ShopDb db)
{
    private IQueryable<Product> Products => db.Products.AsNoTracking().OrderBy(product => product.Id);

    public async Task<IReadOnlyList<Product>> All() => await Products.ToListAsync();

    public async Task<IReadOnlyList<Product>> On(Shelf shelf) =>
        await Products.Where(product => product.Shelf == shelf).ToListAsync();

    /// <summary>Every product, without holding them all at once.</summary>
    public IAsyncEnumerable<Product> OneByOne() => Products.AsAsyncEnumerable();

    public Task<Product?> Find(long id) => Products.FirstOrDefaultAsync(product => product.Id == id);

    /// <summary>
    /// Adds to a product's stock, or takes from it. False when there is no such product, or not enough of it.
    /// </summary>
    /// <remarks>It is one statement, so two customers cannot both get the last one.</remarks>
    public async Task<bool> ChangeStock(long id, int by) =>
        await db
            .Products.Where(product => product.Id == id && product.Stock + by >= 0)
            .ExecuteUpdateAsync(set => set.SetProperty(product => product.Stock, product => product.Stock + by)) == 1;
}

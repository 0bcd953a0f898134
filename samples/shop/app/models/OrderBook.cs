/// <summary>The orders.</summary>
public sealed class OrderBook(ShopDb db)
{
    public async Task<Order> Place(string customer, Product product, NewOrder form, string? photo)
    {
        var order = new Order(
            0,
            customer,
            product.Id,
            form.Name,
            form.Count,
            product.Price * form.Count,
            form.Delivery,
            form.Due,
            form.Gift,
            form.Note,
            photo
        );
        db.Orders.Add(order);
        await db.SaveChangesAsync();
        return order;
    }

    /// <summary>Any customer's order, for a job that was given its number.</summary>
    public Task<Order> Get(long id) =>
        db.Orders.AsNoTracking().Include(order => order.Product).SingleAsync(order => order.Id == id);

    /// <summary>Null also for another customer's order.</summary>
    public Task<Order?> Find(string customer, long id) => By(customer).FirstOrDefaultAsync(order => order.Id == id);

    public async Task<IReadOnlyList<Order>> Of(string customer) =>
        await By(customer).OrderByDescending(order => order.Id).ToListAsync();

    private IQueryable<Order> By(string customer) =>
        db.Orders.AsNoTracking().Include(order => order.Product).Where(order => order.Customer == customer);
}

using System.Collections.Concurrent;

/// <summary>The orders, in memory.</summary>
public sealed class OrderBook
{
    private readonly ConcurrentDictionary<long, Order> orders = new();
    private long lastId;

    public Order Place(string customer, Product product, NewOrder form, string? photo)
    {
        var id = Interlocked.Increment(ref lastId);
        return orders[id] = new Order(id, customer, product, form.Name, form.Count, form.Delivery, form.Due, form.Gift, form.Note, photo);
    }

    /// <summary>Null also for another customer's order.</summary>
    public Order? Find(string customer, long id) => orders.GetValueOrDefault(id) is { } order && order.Customer == customer ? order : null;

    public IReadOnlyList<Order> Of(string customer) => [.. orders.Values.Where(order => order.Customer == customer).OrderByDescending(order => order.Id)];
}

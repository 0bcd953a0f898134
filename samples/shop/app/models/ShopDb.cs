/// <summary>The shop's tables, which db/evolutions makes.</summary>
public sealed class ShopDb(DbContextOptions<ShopDb> options) : DbContext(options)
{
    public DbSet<Product> Products => Set<Product>();

    public DbSet<Customer> Customers => Set<Customer>();

    public DbSet<Order> Orders => Set<Order>();

    protected override void OnModelCreating(ModelBuilder model)
    {
        model.Entity<Product>().Property(product => product.Shelf).HasConversion<string>();
        model.Entity<Customer>().HasKey(customer => customer.Email);
        model.Entity<Order>().Property(order => order.Delivery).HasConversion<string>();
        model.Entity<Order>().HasIndex(order => order.Customer);
        model.Entity<Order>().HasOne(order => order.Product).WithMany().OnDelete(DeleteBehavior.Restrict);
    }
}

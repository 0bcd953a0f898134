using Microsoft.EntityFrameworkCore;

public sealed class WarehouseDb(IConfiguration config) : DbContext
{
    public DbSet<Shipment> Shipments => Set<Shipment>();

    protected override void OnConfiguring(DbContextOptionsBuilder optionsBuilder) =>
        optionsBuilder.UseSqlServer(config["warehouse.connection"]);
}

public sealed record Shipment(int Id, string Address);

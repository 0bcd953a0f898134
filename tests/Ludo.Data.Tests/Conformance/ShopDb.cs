using System.ComponentModel.DataAnnotations;
using System.ComponentModel.DataAnnotations.Schema;
using Microsoft.EntityFrameworkCore;

namespace Ludo.Data.Tests;

public sealed class ShopDb(DbContextOptions<ShopDb> options) : DbContext(options)
{
    public DbSet<Customer> Customers => Set<Customer>();

    public DbSet<Sale> Sales => Set<Sale>();

    public DbSet<Label> Labels => Set<Label>();

    protected override void OnModelCreating(ModelBuilder modelBuilder)
    {
        var customer = modelBuilder.Entity<Customer>();
        customer.OwnsOne(each => each.Account).HasIndex(account => new { account.Bank, account.Number }).IsUnique();
        customer
            .HasMany(each => each.Sales)
            .WithOne()
            .HasForeignKey(sale => sale.BuyerId)
            .OnDelete(DeleteBehavior.Restrict);
        modelBuilder.Entity<Label>().Property(label => label.Printed).HasConversion<string>();
        modelBuilder.Entity<Sale>().HasOne<Customer>().WithMany().HasForeignKey(sale => sale.SellerId);
    }
}

[Index(nameof(Email), IsUnique = true)]
public sealed class Customer
{
    public int Id { get; set; }

    [MaxLength(100)]
    [Column("email_address")]
    public string? Email { get; set; }

    public string? Name { get; set; }

    [MaxLength(20)]
    public string? Town { get; set; }

    public int Visits { get; set; }

    [ConcurrencyCheck]
    public int Version { get; set; }

    public Account? Account { get; set; }

    public List<Sale> Sales { get; } = [];

    public List<Label> Labels { get; } = [];
}

public sealed record Account(int Bank, int Number);

public sealed class Label
{
    public int Id { get; set; }

    public DateTimeOffset? Printed { get; set; }

    public List<Customer> Customers { get; } = [];
}

[Index(nameof(Sold))]
public sealed class Sale
{
    public Guid Id { get; set; }

    public int? BuyerId { get; set; }

    public int? SellerId { get; set; }

    public Sale? Replaces { get; set; }

    public DateTime Sold { get; set; }

    public DateTimeOffset Paid { get; set; }

    [Column(TypeName = "timestamp without time zone")]
    public DateTime Opens { get; set; }

    public List<DateTime> Reminders { get; set; } = [];

    [Precision(10, 2)]
    public decimal Price { get; set; }

    public decimal Weight { get; set; }
}

using Microsoft.EntityFrameworkCore;

namespace Ludo.Data.Tests;

public enum Grade
{
    Low = -1,
    Middle = 3,
    High = 10,
}

/// <summary>One value, in a column with no index and again in one with an index.</summary>
public sealed class Cell<T>
{
    public int Id { get; set; }

    public T Plain { get; set; } = default!;

    public T Indexed { get; set; } = default!;
}

/// <summary>A table of cells of one type.</summary>
public sealed class ValuesDb<T>(DbContextOptions<ValuesDb<T>> options) : DbContext(options)
{
    public DbSet<Cell<T>> Cells => Set<Cell<T>>();

    protected override void OnModelCreating(ModelBuilder modelBuilder)
    {
        var cell = modelBuilder.Entity<Cell<T>>().ToTable("cell");
        cell.Property(each => each.Id).ValueGeneratedNever();
        cell.Property(each => each.Plain).IsRequired(false).IsConcurrencyToken();
        cell.Property(each => each.Indexed).IsRequired(false);
        cell.HasIndex(each => each.Indexed);
    }
}

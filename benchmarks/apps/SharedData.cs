using Microsoft.EntityFrameworkCore;

namespace Benchmarks;

/// <summary>The context and the query that both servers of the data scenario use.</summary>
public sealed class RowsDb(DbContextOptions<RowsDb> options) : DbContext(options)
{
    public DbSet<Row> Rows => Set<Row>();

    public Task<Row[]> Twenty(long after) =>
        Rows.AsNoTracking().Where(row => row.Id > after).OrderBy(row => row.Id).Take(20).ToArrayAsync();
}

using Microsoft.EntityFrameworkCore;

namespace Ludo.Data;

/// <summary>One page of a query's rows.</summary>
public sealed class Paged<T>
{
    /// <summary>The rows. A page past the last has none.</summary>
    public required IReadOnlyList<T> Items { get; init; }

    /// <summary>The page's number, from 1.</summary>
    public required int Number { get; init; }

    /// <summary>The maximum number of rows on a page.</summary>
    public required int Size { get; init; }

    /// <summary>The number of rows on all pages.</summary>
    public required int Total { get; init; }

    /// <summary>How many pages there are. With no rows there is still one.</summary>
    public int Pages => Total == 0 ? 1 : ((Total - 1) / Size) + 1;

    /// <summary>Whether there is a page before this one.</summary>
    public bool HasPrevious => Number > 1;

    /// <summary>Whether there is a page after this one.</summary>
    public bool HasNext => Number < Pages;
}

/// <summary>Reads a query a page at a time.</summary>
public static class Paging
{
    /// <summary>Reads one page. Order the query by something unique, or rows can repeat or go missing.</summary>
    /// <param name="query">An EF Core query.</param>
    /// <param name="number">The page, from 1. It may come straight from a visitor: less than 1 reads as 1.</param>
    /// <param name="size">The maximum number of rows on a page.</param>
    /// <param name="cancellationToken">Cancels the queries.</param>
    public static async Task<Paged<T>> ToPage<T>(
        this IQueryable<T> query,
        int number,
        int size = 20,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(size);
        number = Math.Max(1, number);
        var skipped = (int)Math.Min((number - 1L) * size, int.MaxValue);
        var items = await query.Skip(skipped).Take(size).ToListAsync(cancellationToken);

        // A page that is partly full is the last, and so tells the total.
        var isLast = items.Count < size && (items.Count > 0 || skipped == 0);
        var total = isLast ? skipped + items.Count : await query.CountAsync(cancellationToken);
        return new Paged<T>
        {
            Items = items,
            Number = number,
            Size = size,
            Total = total,
        };
    }
}

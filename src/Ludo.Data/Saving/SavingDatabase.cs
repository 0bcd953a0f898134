using System.Data.Common;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Storage;
using Microsoft.EntityFrameworkCore.Update;

namespace Ludo.Data;

/// <summary>
/// The last step of <c>SaveChanges</c>: it rounds decimals, and gives a broken rule its own exception.
/// </summary>
/// <remarks>It is not an interceptor, so that an application's own interceptors run first and see the result.</remarks>
internal sealed class SavingDatabase(DatabaseDependencies dependencies, RelationalDatabaseDependencies relational)
    : RelationalDatabase(dependencies, relational)
{
    public override int SaveChanges(IList<IUpdateEntry> entries)
    {
        RoundDecimals(entries);
        try
        {
            return base.SaveChanges(entries);
        }
        catch (DbUpdateException failure)
        {
            if (Task.Run(() => Explain(failure, entries, CancellationToken.None)).GetAwaiter().GetResult() is { } typed)
                throw typed;
            throw;
        }
    }

    public override async Task<int> SaveChangesAsync(
        IList<IUpdateEntry> entries,
        CancellationToken cancellationToken = default
    )
    {
        RoundDecimals(entries);
        try
        {
            return await base.SaveChangesAsync(entries, cancellationToken);
        }
        catch (DbUpdateException failure)
        {
            if (await Explain(failure, entries, cancellationToken) is { } typed)
                throw typed;
            throw;
        }
    }

    // Servers round to a column's scale, and SQLite would not.
    private static void RoundDecimals(IList<IUpdateEntry> entries)
    {
        foreach (var entry in entries)
        {
            foreach (var property in entry.EntityType.GetFlattenedProperties())
            {
                if (property.GetTypeMapping().Converter is not DecimalConverter { Scale: { } scale })
                    continue;
                var isWritten = entry.EntityState == EntityState.Added || entry.IsModified(property);
                if (
                    !isWritten
                    || property.IsKey()
                    || entry.GetCurrentValue(property) is not decimal value
                    || value.Scale <= scale
                )
                    continue;
                var rounded = Math.Round(value, scale, MidpointRounding.AwayFromZero);
                entry.ToEntityEntry().CurrentValues[property] = rounded;
            }
        }
    }

    private static async Task<DbUpdateException?> Explain(
        DbUpdateException failure,
        IList<IUpdateEntry> saved,
        CancellationToken cancellation
    )
    {
        if (failure is DbUpdateConcurrencyException && failure.Entries.Count > 0)
            return new ConcurrencyViolationException(failure.InnerException, failure.Entries);
        if (failure.InnerException is not DbException cause)
            return null;
        return await new ViolationReader(saved[0].Context, failure.Entries).Read(cause, cancellation);
    }
}

using Microsoft.EntityFrameworkCore;

namespace Ludo.Data;

/// <summary>Deletes a row that others may need.</summary>
public static class Deleting
{
    private const int MaxAttempts = 5;

    /// <summary>
    /// Removes a row and saves the context, also if someone has changed or deleted it since it was read.
    /// </summary>
    /// <returns>
    /// False if other rows still refer to it. The context is then put back as it was, or cleared if it had other
    /// unsaved changes.
    /// </returns>
    public static async Task<bool> TryDelete(
        this DbContext db,
        object row,
        CancellationToken cancellationToken = default
    )
    {
        var before = new TrackedEntities(db);
        db.Remove(row);
        for (var attempt = 1; ; attempt++)
        {
            try
            {
                await db.SaveChangesAsync(cancellationToken);
                return true;
            }
            catch (ForeignKeyViolationException)
            {
                before.RestoreOrClear();
                return false;
            }
            catch (ConcurrencyViolationException changed)
                when (attempt < MaxAttempts && changed.Entries.All(entry => entry.State == EntityState.Deleted))
            {
                await CatchUp(changed, cancellationToken);
            }
        }
    }

    private static async Task CatchUp(ConcurrencyViolationException changed, CancellationToken cancellation)
    {
        foreach (var entry in changed.Entries)
        {
            if (await entry.GetDatabaseValuesAsync(cancellation) is { } stored)
                entry.OriginalValues.SetValues(stored);
            else
                entry.State = EntityState.Detached;
        }
    }
}

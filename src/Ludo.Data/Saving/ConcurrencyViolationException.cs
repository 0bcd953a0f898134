using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.ChangeTracking;

namespace Ludo.Data;

/// <summary>A row was changed or deleted by someone else between reading it and saving it.</summary>
public sealed class ConcurrencyViolationException : DbUpdateConcurrencyException
{
    internal ConcurrencyViolationException(Exception? cause, IReadOnlyList<EntityEntry> entries)
        : base(Describe(OwnerAmong(entries)), cause)
    {
        Entries = entries;
        EntityType = OwnerAmong(entries).Metadata.ClrType;
        Properties = TokensOf(OwnerAmong(entries));
    }

    /// <summary>The entity's class.</summary>
    public Type EntityType { get; }

    /// <summary>The names of its concurrency tokens. With none, the row has been deleted.</summary>
    public IReadOnlyList<string> Properties { get; }

    /// <inheritdoc/>
    public override IReadOnlyList<EntityEntry> Entries { get; }

    // One row is an entity and the owned types in its table.
    private static EntityEntry OwnerAmong(IReadOnlyList<EntityEntry> entries) =>
        entries.FirstOrDefault(entry => !entry.Metadata.IsOwned()) ?? entries[0];

    private static List<string> TokensOf(EntityEntry entry) =>
        [
            .. entry
                .Metadata.GetProperties()
                .Where(property => property.IsConcurrencyToken)
                .Select(property => property.Name),
        ];

    private static string Describe(EntityEntry entry)
    {
        var entity = entry.Metadata.ShortName();
        return TokensOf(entry) is [_, ..] tokens
            ? $"The {entity} has been changed or deleted since it was read: no row has its key and its "
                + $"{string.Join(" and ", tokens)}. Read it again, and repeat the change."
            : $"The {entity} has been deleted since it was read, or was never stored: no row has its key.";
    }
}

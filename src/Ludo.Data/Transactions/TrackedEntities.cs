using System.Collections;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.ChangeTracking;
using Microsoft.EntityFrameworkCore.Metadata;

namespace Ludo.Data;

/// <summary>What a context tracked before a transaction, so that a retry starts as the first attempt did.</summary>
/// <remarks>An interceptor may have loaded an entity that the action then changes.</remarks>
internal sealed class TrackedEntities
{
    private readonly DbContext context;
    private readonly List<SavedEntity> entities;

    public TrackedEntities(DbContext context)
    {
        this.context = context;
        var entries = context.ChangeTracker.Entries().ToList();
        CanRestore = entries.TrueForAll(entry => entry.State == EntityState.Unchanged);

        // Attaching the two ends of a many-to-many would make a new row to join them, unless theirs is there.
        entities = [.. entries.OrderByDescending(IsJoinRow).Select(entry => new SavedEntity(entry))];
    }

    /// <summary>False if there were unsaved changes, whose temporary keys could not be brought back.</summary>
    public bool CanRestore { get; }

    public void Restore()
    {
        var tracker = context.ChangeTracker;
        var detectsChanges = tracker.AutoDetectChangesEnabled;
        tracker.AutoDetectChangesEnabled = false;
        try
        {
            foreach (var entry in tracker.Entries().ToList())
                entry.State = EntityState.Detached;
            entities.ForEach(entity => entity.RestoreMembers());
            entities.ForEach(entity => entity.Attach());
        }
        finally
        {
            tracker.AutoDetectChangesEnabled = detectsChanges;
        }
    }

    private static bool IsJoinRow(EntityEntry entry) =>
        entry.Metadata.GetForeignKeys().Any(key => key.GetReferencingSkipNavigations().Any());

    private sealed class SavedEntity(EntityEntry entry)
    {
        private readonly PropertyValues values = Snapshot(entry);

        private readonly List<(ReferenceEntry Reference, object? Target)> references =
        [
            .. entry.References.Select(reference => (reference, reference.CurrentValue)),
        ];

        private readonly List<(CollectionEntry Collection, List<object> Items, bool IsLoaded)> collections =
        [
            .. entry.Collections.Select(collection =>
                (collection, ItemsOf(collection.CurrentValue), collection.IsLoaded)
            ),
        ];

        public void RestoreMembers()
        {
            entry.CurrentValues.SetValues(CopyMutableValues(values.Clone()));
            foreach (var (reference, target) in references)
                reference.CurrentValue = target;
            foreach (var (collection, items, isLoaded) in collections)
            {
                var accessor = collection.Metadata.GetCollectionAccessor()!;
                foreach (var item in ItemsOf(collection.CurrentValue))
                    accessor.Remove(entry.Entity, item);
                foreach (var item in items)
                    accessor.Add(entry.Entity, item, forMaterialization: false);
                collection.IsLoaded = isLoaded;
            }
        }

        public void Attach() => entry.State = EntityState.Unchanged;

        private static PropertyValues Snapshot(EntityEntry entry) => CopyMutableValues(entry.CurrentValues.Clone());

        // A list of strings, say, is changed in place.
        private static PropertyValues CopyMutableValues(PropertyValues values)
        {
            foreach (IProperty property in values.Properties)
                values[property] = property.GetValueComparer().Snapshot(values[property]);
            return values;
        }

        private static List<object> ItemsOf(IEnumerable? collection) => [.. collection?.Cast<object>() ?? []];
    }
}

using System.Collections;
using System.Diagnostics.CodeAnalysis;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.ChangeTracking;
using Microsoft.EntityFrameworkCore.ChangeTracking.Internal;
using Microsoft.EntityFrameworkCore.Infrastructure;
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
        context.ChangeTracker.Clear();
        var entries = entities.ConvertAll(entity => entity.Restore(context));
        foreach (var entry in entries)
            entry.State = EntityState.Unchanged;
    }

    /// <summary>Leaves the context with nothing to save, so that a later save does not repeat a refused one.</summary>
    public void RestoreOrClear()
    {
        if (CanRestore)
            Restore();
        else
            context.ChangeTracker.Clear();
    }

    private static bool IsJoinRow(EntityEntry entry) =>
        entry.Metadata.GetForeignKeys().Any(key => key.GetReferencingSkipNavigations().Any());

    private sealed class SavedEntity(EntityEntry original)
    {
        private readonly object entity = original.Entity;
        private readonly IEntityType type = original.Metadata;
        private readonly PropertyValues values = Copy(original.CurrentValues);

        private readonly List<(INavigationBase Navigation, object? Target)> references =
        [
            .. original.References.Select(reference => (reference.Metadata, reference.CurrentValue)),
        ];

        private readonly List<(INavigationBase Navigation, List<object> Items, bool IsLoaded)> collections =
        [
            .. original.Collections.Select(each => (each.Metadata, ItemsOf(each.CurrentValue), each.IsLoaded)),
        ];

        /// <summary>Puts its members back, and returns a new entry for it that is not tracked yet.</summary>
        [SuppressMessage("Usage", "EF1001", Justification = "DbContext.Entry cannot tell an owned or shared type.")]
        public EntityEntry Restore(DbContext context)
        {
            var entry = context.GetService<IStateManager>().GetOrCreateEntry(entity, type).ToEntityEntry();
            entry.CurrentValues.SetValues(Copy(values));
            foreach (var (navigation, target) in references)
                entry.Reference(navigation).CurrentValue = target;
            foreach (var (navigation, items, isLoaded) in collections)
            {
                var collection = entry.Collection(navigation);
                var accessor = navigation.GetCollectionAccessor()!;
                ItemsOf(collection.CurrentValue).ForEach(item => accessor.Remove(entity, item));
                items.ForEach(item => accessor.Add(entity, item, forMaterialization: false));
                collection.IsLoaded = isLoaded;
            }

            return entry;
        }

        // A list of strings, say, is changed in place, so it is copied too.
        private static PropertyValues Copy(PropertyValues values)
        {
            var copy = values.Clone();
            foreach (var property in copy.Properties)
                copy[property] = property.GetValueComparer().Snapshot(copy[property]);
            return copy;
        }

        private static List<object> ItemsOf(IEnumerable? collection) => [.. collection?.Cast<object>() ?? []];
    }
}

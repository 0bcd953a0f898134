using Ludo.Data.Dialects;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.ChangeTracking;
using Microsoft.EntityFrameworkCore.Metadata;
using Microsoft.EntityFrameworkCore.Migrations;
using Microsoft.EntityFrameworkCore.Storage;

namespace Ludo.Data;

/// <summary>Finds which foreign key a save broke by asking for the rows, since SQLite's error does not say.</summary>
internal sealed class ForeignKeyProbe(DbContext context, Dialect dialect)
{
    public IForeignKeyConstraint? FindBroken(IReadOnlyList<EntityEntry> entries)
    {
        context.Database.OpenConnection();
        try
        {
            return entries.SelectMany(BrokenBy).FirstOrDefault();
        }
        finally
        {
            context.Database.CloseConnection();
        }
    }

    private static List<object?> ValuesOf(EntityEntry entry, IReadOnlyList<IProperty> properties) =>
        [.. properties.Select(property => entry.CurrentValues[property])];

    private IEnumerable<IForeignKeyConstraint> BrokenBy(EntityEntry entry)
    {
        var broken =
            entry.State == EntityState.Deleted
                ? entry.Metadata.GetReferencingForeignKeys().Where(key => IsStillUsed(entry, key))
                : entry.Metadata.GetForeignKeys().Where(key => RefersToNothing(entry, key));
        return broken.SelectMany(key => key.GetMappedConstraints());
    }

    private bool RefersToNothing(EntityEntry entry, IForeignKey key)
    {
        var values = ValuesOf(entry, key.Properties);
        if (values.Contains(null) || key.GetMappedConstraints().FirstOrDefault() is not { } constraint)
            return false;

        // A row that the same save added has been rolled back, but was there at the time.
        var wasAdded = Tracked(key.PrincipalEntityType)
            .Any(other =>
                other.State == EntityState.Added && ValuesOf(other, key.PrincipalKey.Properties).SequenceEqual(values)
            );
        return !wasAdded && !Exists(constraint.PrincipalTable, constraint.PrincipalColumns, key.Properties, values);
    }

    private bool IsStillUsed(EntityEntry entry, IForeignKey key)
    {
        if (
            key.GetMappedConstraints().FirstOrDefault()
            is not { OnDeleteAction: ReferentialAction.NoAction or ReferentialAction.Restrict } constraint
        )
            return false;
        return Exists(
            constraint.Table,
            constraint.Columns,
            key.Properties,
            ValuesOf(entry, key.PrincipalKey.Properties)
        );
    }

    private IEnumerable<EntityEntry> Tracked(IEntityType type) =>
        context.ChangeTracker.Entries().Where(entry => type.IsAssignableFrom(entry.Metadata));

    private bool Exists(
        ITable table,
        IReadOnlyList<IColumn> columns,
        IReadOnlyList<IProperty> properties,
        List<object?> values
    )
    {
        var conditions = columns.Select((column, index) => $"{dialect.QuoteIdentifier(column.Name)} = @p{index}");
        var from = dialect.QuoteName(table.Schema, table.Name);
        using var command = context
            .Database.GetDbConnection()
            .Command(
                $"SELECT 1 FROM {from} WHERE {string.Join(" AND ", conditions)} {dialect.LimitClause(1, offset: 0)}"
            );
        command.Transaction = context.Database.CurrentTransaction?.GetDbTransaction();
        foreach (var (index, property) in properties.Index())
            command.Parameters.Add(
                property.GetRelationalTypeMapping().CreateParameter(command, $"@p{index}", values[index])
            );
        return command.ExecuteScalar() is not null;
    }
}

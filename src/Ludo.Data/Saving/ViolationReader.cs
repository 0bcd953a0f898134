using System.Data.Common;
using Ludo.Data.Dialects;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.ChangeTracking;
using Microsoft.EntityFrameworkCore.Infrastructure;
using Microsoft.EntityFrameworkCore.Metadata;

namespace Ludo.Data;

/// <summary>Finds the properties behind a database's error, from its message, the model and its catalog.</summary>
/// <param name="context">The context that was saving.</param>
/// <param name="entries">The entities of the statements that failed, if they are known.</param>
internal sealed class ViolationReader(DbContext context, IReadOnlyList<EntityEntry> entries)
{
    private const StringComparison AnyCase = StringComparison.OrdinalIgnoreCase;

    public async Task<ConstraintViolationException?> Read(DbException cause, CancellationToken cancellation)
    {
        var database = DatabaseExtension.Find(context.GetService<IDbContextOptions>());
        if (database?.ReadConstraintError(cause) is not { } error)
            return null;

        var columns = FindInModel(error) ?? await FindInDatabase(database, error, cancellation);
        var violation = Describe(new Violation(cause, entries), columns ?? []);
        return error.IsForeignKey
            ? new ForeignKeyViolationException(violation)
            : new UniqueViolationException(violation);
    }

    private static IReadOnlyList<IColumn>? FindConstraint(ITable table, string name) =>
        table.Indexes.FirstOrDefault(index => index.Name == name)?.Columns
        ?? table.UniqueConstraints.FirstOrDefault(key => key.Name == name)?.Columns
        ?? table.ForeignKeyConstraints.FirstOrDefault(key => key.Name == name)?.Columns
        ?? (name == "PRIMARY" ? table.PrimaryKey?.Columns : null);

    private static List<IColumn>? FindColumns(ITable table, IEnumerable<string> names)
    {
        var columns = names
            .SelectMany(name => table.Columns.Where(column => column.Name.Equals(name, AnyCase)))
            .ToList();
        return columns.Count > 0 ? columns : null;
    }

    // The entity that a member of an owned or a complex type is part of, and the path from there.
    private static (IEntityType Entity, string Path) Locate(ITypeBase type, string path) =>
        type switch
        {
            IComplexType { ComplexProperty: var owner } => Locate(owner.DeclaringType, $"{owner.Name}.{path}"),
            IEntityType entity when entity.FindOwnership() is { IsUnique: true, PrincipalToDependent: { } owner } =>
                Locate(owner.DeclaringEntityType, $"{owner.Name}.{path}"),
            _ => ((IEntityType)type, path),
        };

    private static Violation Describe(Violation violation, IReadOnlyList<IColumn> columns)
    {
        // A key's column is also a hidden property of each owned type in the table, whose path is longer.
        var members = columns
            .Select(column =>
                column
                    .PropertyMappings.Select(mapping => Locate(mapping.Property.DeclaringType, mapping.Property.Name))
                    .MinBy(member => member.Path.AsSpan().Count('.'))
            )
            .Where(member => member.Entity is not null)
            .ToList();
        if (members is not [var first, ..])
            return violation;
        return violation with
        {
            EntityType = first.Entity.ClrType,
            EntityName = first.Entity.ShortName(),
            Properties = members.ConvertAll(member => member.Path),
        };
    }

    // Names are unique only within a table on MySQL, so the tables that were being written come first.
    private List<ITable> CandidateTables(ConstraintError error)
    {
        var written = entries
            .SelectMany(entry => entry.Metadata.GetTableMappings())
            .Select(mapping => mapping.Table)
            .ToList();
        var all = written.Union(context.Model.GetRelationalModel().Tables).ToList();
        if (error.Table is not null)
            return all.FindAll(table => table.Name.Equals(error.Table, AnyCase));

        // Every table's primary key is called PRIMARY there.
        if (error.Name == "PRIMARY")
            return written.Distinct().Count() == 1 ? written : [];
        return all;
    }

    private IReadOnlyList<IColumn>? FindInModel(ConstraintError error) =>
        CandidateTables(error)
            .Select(table =>
                FindColumns(table, error.Columns) ?? (error.Name is null ? null : FindConstraint(table, error.Name))
            )
            .FirstOrDefault(columns => columns is not null);

    private async Task<IReadOnlyList<IColumn>?> FindInDatabase(
        Database database,
        ConstraintError error,
        CancellationToken cancellation
    )
    {
        try
        {
            if (error is { IsForeignKey: true, Name: null })
                return new ForeignKeyProbe(context, database.Dialect).FindBroken(entries)?.Columns;
            if (error.Name is null or "PRIMARY" || database.ConstraintColumnsQuery is not { } query)
                return null;

            // The context's own connection may be in a transaction that accepts no more statements.
            await using var connection = await database.CreateConnection(pooled: false).OpenOrDispose(cancellation);
            var rows = connection.Query(query, row => (Table: row.GetString(0), Column: row.GetString(1)), error.Name);
            var columnsByTable = rows.ToLookup(row => row.Table, row => row.Column, StringComparer.OrdinalIgnoreCase);
            return CandidateTables(error)
                .Select(table => FindColumns(table, columnsByTable[table.Name]))
                .FirstOrDefault(columns => columns is not null);
        }
        catch (DbException)
        {
            // The violation is the error to report, with or without its properties.
            return null;
        }
    }
}

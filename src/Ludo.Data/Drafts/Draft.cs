using Ludo.Data.Dialects;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Infrastructure;
using Microsoft.EntityFrameworkCore.Metadata;
using Microsoft.EntityFrameworkCore.Migrations;
using Microsoft.EntityFrameworkCore.Migrations.Operations;

namespace Ludo.Data;

/// <summary>A script in one dialect: the parts of EF Core's model that the database lacks.</summary>
/// <remarks>Its Ups only add. What the database has beyond the model may hold data, so it is only noted.</remarks>
/// <param name="schema">What the database has.</param>
/// <param name="dialect">The dialect to write.</param>
/// <param name="isFirst">Whether to add extensions and sequences, which the schema does not show.</param>
internal sealed class Draft(Schema schema, Dialect dialect, bool isFirst)
{
    private readonly List<string> ups = [];
    private readonly List<string> downs = [];
    private readonly HashSet<(string? Schema, string Table)> newTables = [];

    public Dialect Dialect => dialect;

    public List<string> Notes { get; } = [];

    public bool IsEmpty => downs.Count == 0;

    public string Text =>
        $"""
            {string.Concat(Notes.Select(note => $"-- {note.ReplaceLineEndings(" ")}\n"))}-- !Ups

            {string.Join("\n\n", ups)}

            -- !Downs

            {string.Join('\n', Enumerable.Reverse(downs))}

            """.ReplaceLineEndings("\n");

    public void Add(DbContext context)
    {
        var model = context.GetService<IDesignTimeModel>().Model;
        var operations = context.GetService<IMigrationsModelDiffer>().GetDifferences(null, model.GetRelationalModel());
        var generator = context.GetService<IMigrationsSqlGenerator>();
        string Write(MigrationOperation operation) =>
            string.Join('\n', generator.Generate([operation], model).Select(command => command.CommandText.Trim()));

        // Two contexts may map one table.
        var drafted = newTables.ToHashSet();
        foreach (var operation in operations)
        {
            var target = operation is ITableMigrationOperation on ? (on.Schema, on.Table) : default;
            if (drafted.Contains(target))
                continue;
            var existing = target.Table is null ? null : schema.Find(target.Schema, target.Table);
            switch (operation)
            {
                case CreateTableOperation table when existing is null:
                    newTables.Add(target);
                    AddStatement(Write(table), $"DROP TABLE {Name(target)};");
                    break;
                case CreateTableOperation table:
                    AddColumns(table, existing, Write);
                    break;
                case CreateIndexOperation index
                    when !schema.HasIndex(index.Schema, index.Table, index.Name, index.Columns):
                    AddStatement(Write(index), existing is null ? null : Write(DropOf(index)));
                    break;
                case AddForeignKeyOperation key
                    when existing is null || key.Columns.Except(existing.Columns, schema.Comparer).Any():
                    AddStatement(
                        Write(key),
                        $"ALTER TABLE {Name(target)} DROP CONSTRAINT {dialect.QuoteIdentifier(key.Name)};"
                    );
                    break;
                case InsertDataOperation when existing is null:
                case EnsureSchemaOperation when dialect.SupportsSchemas:
                case AlterDatabaseOperation when isFirst:
                    AddStatement(Write(operation), null);
                    break;
                case CreateSequenceOperation sequence when isFirst:
                    AddStatement(Write(sequence), $"DROP SEQUENCE {Name((sequence.Schema, sequence.Name))};");
                    break;
            }
        }
    }

    private static DropIndexOperation DropOf(CreateIndexOperation index) =>
        new()
        {
            Schema = index.Schema,
            Table = index.Table,
            Name = index.Name,
        };

    // Rows that are there already need a value, unless only the author can know it.
    private static object? DefaultValueFor(AddColumnOperation column) =>
        (Nullable.GetUnderlyingType(column.ClrType) ?? column.ClrType) switch
        {
            var type when type == typeof(string) => column.ColumnType is "json" or "jsonb" ? "{}" : "",
            var type when type == typeof(DateTime) => column.ColumnType?.Contains("without", StringComparison.Ordinal)
            == true
                ? new DateTime(1970, 1, 1)
                : DateTime.UnixEpoch,
            { IsArray: true } type => Array.CreateInstanceFromArrayType(type, 0),
            { IsValueType: true } type => Activator.CreateInstance(type),
            _ => null,
        };

    private void AddColumns(CreateTableOperation table, Table existing, Func<MigrationOperation, string> write)
    {
        var name = Name((table.Schema, table.Name));
        var added = table.Columns.FindAll(column => !existing.Columns.Contains(column.Name, schema.Comparer));
        foreach (var column in added)
        {
            var key = table.ForeignKeys.Find(key => key.Columns.Contains(column.Name));
            if (
                key is null
                && column is { IsNullable: false, DefaultValue: null, DefaultValueSql: null, ComputedColumnSql: null }
            )
            {
                column.DefaultValue = DefaultValueFor(column);
            }

            var sql = write(column);
            if (!dialect.SupportsAddingForeignKeys && key is { Columns.Length: 1 })
            {
                var onDelete = key.OnDelete switch
                {
                    ReferentialAction.Cascade => " ON DELETE CASCADE",
                    ReferentialAction.SetNull => " ON DELETE SET NULL",
                    ReferentialAction.Restrict => " ON DELETE RESTRICT",
                    _ => "",
                };
                var principalTable = dialect.QuoteName(key.PrincipalSchema, key.PrincipalTable);
                var principalColumn = dialect.QuoteIdentifier(key.PrincipalColumns![0]);
                sql = $"{sql.TrimEnd(';')} REFERENCES {principalTable} ({principalColumn}){onDelete};";
            }

            AddStatement(sql, $"ALTER TABLE {name} DROP COLUMN {dialect.QuoteIdentifier(column.Name)};");
        }

        foreach (var key in table.ForeignKeys.Where(key => added.Exists(column => key.Columns.Contains(column.Name))))
        {
            if (dialect.SupportsAddingForeignKeys)
                AddStatement(write(key), null);
            else if (key.Columns.Length > 1)
                Notes.Add(
                    $"This database cannot add the foreign key {key.Name} to a table that exists. "
                        + $"Rebuild {table.Name} to get it."
                );
        }

        foreach (var extra in existing.Columns.Except(table.Columns.Select(column => column.Name), schema.Comparer))
        {
            Notes.Add(
                $"The model has no column {table.Name}.{extra}. "
                    + "It is left alone: rename or drop it by hand if that is what you mean."
            );
        }
    }

    private string Name((string? Schema, string Name) of) => dialect.QuoteName(of.Schema, of.Name);

    private void AddStatement(string up, string? down)
    {
        // In a script, two semicolons stand for one.
        up = up.Replace(";;", ";;;;", StringComparison.Ordinal);
        if (up.Length == 0 || ups.Contains(up))
            return;
        ups.Add(up);
        if (down is not null)
            downs.Add(down);
    }
}

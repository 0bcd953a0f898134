using Ludo.Data.Dialects;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Infrastructure;
using Microsoft.EntityFrameworkCore.Metadata;
using Microsoft.EntityFrameworkCore.Migrations;
using Microsoft.EntityFrameworkCore.Migrations.Operations;
using Microsoft.EntityFrameworkCore.Storage;

namespace Ludo.Data;

/// <summary>The schema that EF Core would create for a database's contexts, in one dialect.</summary>
/// <remarks>It is read from EF Core's SQL just as scripts are, so a provider's own features compare as text.</remarks>
internal sealed class ModelSchema
{
    private readonly Dialect dialect;
    private readonly IMigrationsSqlGenerator generator;
    private readonly Dictionary<TableName, ITable> tables = [];
    private readonly List<TableName> mapped = [];

    /// <param name="dialect">The dialect of the contexts' provider.</param>
    /// <param name="contexts">At least one context. They must outlive this.</param>
    public ModelSchema(Dialect dialect, IReadOnlyList<DbContext> contexts)
    {
        this.dialect = dialect;
        generator = contexts[0].GetService<IMigrationsSqlGenerator>();
        Schema = new Schema(dialect);
        Types = new ColumnTypes(dialect, contexts[0].GetService<IRelationalTypeMappingSource>());
        foreach (var context in contexts)
            Add(context);
    }

    public Schema Schema { get; }

    public ColumnTypes Types { get; }

    /// <summary>The statements that prepare a new database, such as one that sets its character set.</summary>
    public List<string> Setup { get; } = [];

    /// <summary>Whether a context maps a table or a view, even one that it excludes from migrations.</summary>
    public bool Maps(TableName name) => mapped.Exists(each => Schema.AreSame(each, name));

    public IColumn? FindColumn(TableName table, string column) =>
        tables
            .GetValueOrDefault(NameInModel(table))
            ?.Columns.FirstOrDefault(each => Schema.Names.Equals(each.Name, column));

    /// <summary>Whether the model's code says what a delete does, and does not leave that to a convention.</summary>
    public bool StatesDeleteBehavior(TableName table, ConstraintDefinition key) =>
        tables[NameInModel(table)]
            .ForeignKeyConstraints.Where(each => each.Name == key.Name)
            .SelectMany(each => each.MappedForeignKeys)
            .OfType<IConventionForeignKey>()
            .Any(each => IsStated(each.GetDeleteBehaviorConfigurationSource()));

    /// <summary>Whether the model's code gives a column its collation.</summary>
    public bool StatesCollation(TableName table, string column) =>
        FindColumn(table, column)?.PropertyMappings is [{ Property: IConventionProperty property }, ..]
        && IsStated(property.GetCollationConfigurationSource());

    /// <summary>The SQL of an empty or zero value for a column, or null if its type has none.</summary>
    public string? EmptyValueOf(TableName table, ColumnDefinition column)
    {
        var isAsInModel = Schema.Find(table)?.FindColumn(column.Name)?.Type == column.Type;
        var value =
            isAsInModel && FindColumn(table, column.Name) is { } inModel
                ? EmptyValues.For(inModel)
                : EmptyValues.For(Types.ClrTypeOf(column.Type), column.Type);
        if (value is null)
            return null;

        // Only the provider knows how a default is written.
        var operation = new AddColumnOperation
        {
            Table = "t",
            Name = "c",
            ClrType = value.GetType(),
            ColumnType = column.Type,
            DefaultValue = value,
        };
        var scratch = new Schema(dialect);
        new SchemaReader(scratch).Read(Write(generator, [operation], model: null));
        return scratch.Tables[0].Columns[0].Default;
    }

    private static bool IsStated(ConfigurationSource? source) =>
        source is ConfigurationSource.Explicit or ConfigurationSource.DataAnnotation;

    private TableName NameInModel(TableName table) => Schema.Find(table)?.Name ?? table;

    private TableName NameOf(string? schema, string name) =>
        new(!dialect.SupportsSchemas || schema == dialect.DefaultSchema ? null : schema, name);

    private List<SqlStatement> Write(
        IMigrationsSqlGenerator writer,
        List<MigrationOperation> operations,
        IModel? model
    ) =>
        [
            .. writer
                .Generate(operations, model)
                .SelectMany(command => SqlSplitter.Split(command.CommandText, dialect.Syntax).Statements),
        ];

    private void Add(DbContext context)
    {
        var model = context.GetService<IDesignTimeModel>().Model;
        var relational = model.GetRelationalModel();
        var writer = context.GetService<IMigrationsSqlGenerator>();
        var operations = context.GetService<IMigrationsModelDiffer>().GetDifferences(null, relational).ToList();
        mapped.AddRange(relational.Tables.Select(table => NameOf(table.Schema, table.Name)));
        mapped.AddRange(relational.Views.Select(view => NameOf(view.Schema, view.Name)));
        foreach (var table in relational.Tables)
            tables.TryAdd(NameOf(table.Schema, table.Name), table);

        var seeds = operations.OfType<InsertDataOperation>().ToLookup(each => NameOf(each.Schema, each.Table));
        operations.RemoveAll(operation => operation is InsertDataOperation);

        if (!dialect.SupportsSequences)
            operations.RemoveAll(operation => operation is CreateSequenceOperation);
        foreach (var name in operations.OfType<EnsureSchemaOperation>().Select(each => NameOf(each.Name, "").Schema))
        {
            if (name is not null)
                new SchemaReader(Schema).Read($"CREATE SCHEMA IF NOT EXISTS {dialect.QuoteIdentifier(name)}");
        }

        operations.RemoveAll(operation => operation is EnsureSchemaOperation);
        var statements = Write(writer, operations, model);
        var own = new Schema(dialect);
        new SchemaReader(own).Read(statements);
        foreach (var rows in seeds)
        {
            var inserts = Write(writer, [.. rows], model);
            new SchemaReader(own, readsRows: true).Read(inserts);
            own.Find(rows.Key)?.RowStatements = inserts.ConvertAll(statement => statement.Sql);
        }
        Merge(own);

        var setup = statements.Where(each => each.StartsWith("SELECT") || each.StartsWith("ALTER", "DATABASE"));
        Setup.AddRange([.. setup.Select(statement => statement.Sql).Except(Setup)]);
    }

    // Two contexts may map one table, each with some of its columns.
    private void Merge(Schema own)
    {
        Schema.Objects.AddRange(own.Objects.FindAll(each => Schema.FindObject(each.Kind, each.Name) is null));
        foreach (var sequence in own.Sequences.FindAll(each => Schema.FindSequence(each.Name) is null))
            Schema.Sequences.Add(sequence with { IsDrafted = true });
        foreach (var table in own.Tables)
        {
            var merged = Schema.Find(table.Name);
            if (merged is null)
            {
                merged = table.Clone();
                merged.IsDrafted = true;
                merged.Columns.Clear();
                merged.Constraints.Clear();
                Schema.Tables.Add(merged);
            }

            foreach (var column in table.Columns.FindAll(each => merged.FindColumn(each.Name) is null))
                merged.Columns.Add(column with { IsDrafted = true, HasDraftedDefault = column.Default is not null });
            foreach (var constraint in table.Constraints.FindAll(each => merged.FindConstraint(each.Name) is null))
            {
                if (constraint.Kind != ConstraintKind.PrimaryKey || merged.PrimaryKey is null)
                    merged.Constraints.Add(constraint with { IsDrafted = true });
            }
        }
    }
}

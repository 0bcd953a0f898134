using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Infrastructure;
using Microsoft.EntityFrameworkCore.Metadata;
using Microsoft.EntityFrameworkCore.Metadata.Builders;
using Microsoft.EntityFrameworkCore.Storage;

namespace Ludo.Data.Tests;

/// <summary>A model that changes at random, in ways that two rows a table can survive.</summary>
/// <remarks>Row 1 has the value 1 in every column and row 2 has 2, which satisfies any key, index and check.</remarks>
internal sealed class RandomModel(int seed)
{
    private static readonly Type[] Types =
    [
        typeof(int),
        typeof(long),
        typeof(string),
        typeof(decimal),
        typeof(bool),
        typeof(DateOnly),
    ];

    private readonly Random random = new(seed);
    private int count;

    public List<Table> Tables { get; } = [];

    /// <summary>What <c>evolutions new</c> must be told about the latest changes.</summary>
    public List<string> Flags { get; } = [];

    /// <summary>Whether the latest changes dropped values that the Downs would need to make up for a key.</summary>
    public bool LostKeys { get; private set; }

    public void Change(int times)
    {
        Flags.Clear();
        LostKeys = false;
        foreach (var table in Tables)
        {
            table.OldName = table.Name;
            foreach (var column in table.Columns)
            {
                var isUnique = table.Indexes.Exists(index => index.IsUnique && index.Columns.Contains(column));
                column.OldName = column.Name;
                column.OldType = column.Type;
                column.WasInKey =
                    isUnique || column.IsAlternateKey || column.Principal is not null || column == table.SecondKey;
            }
        }

        while (Tables.Count < 2)
            AddTable();
        for (var time = 0; time < times; time++)
            ChangeOnce(Pick(Tables));

        foreach (var table in Tables.Where(table => table.OldName is not null))
        {
            if (table.OldName != table.Name)
                Flags.AddRange("--rename", $"{table.OldName}={table.Name}");
            foreach (var column in table.Columns.Where(each => each.OldName is not null && each.OldName != each.Name))
                Flags.AddRange("--rename", $"{table.Name}.{column.OldName}={column.Name}");
            foreach (var dropped in table.Dropped)
                Flags.AddRange("--drop", $"{table.Name}.{dropped}");
            table.Dropped.Clear();
        }
    }

    public void Build(ModelBuilder model, DbContext context)
    {
        var sql = context.GetService<ISqlGenerationHelper>();
        var entities = Tables.ToDictionary(
            table => table,
            table => (EntityTypeBuilder)model.SharedTypeEntity<Dictionary<string, object>>(table.Name)
        );
        foreach (var (table, entity) in entities)
        {
            foreach (var column in table.Columns)
                Build(entity, column, sql);
            entity.HasKey(table.SecondKey is null ? [table.Id.Name] : [table.SecondKey.Name, table.Id.Name]);
            entity.Property(table.Id.Name).Metadata.ValueGenerated =
                table.SecondKey is null && table.IsNumbered ? ValueGenerated.OnAdd : ValueGenerated.Never;
            foreach (var index in table.Indexes)
            {
                var built = entity.HasIndex([.. index.Columns.Select(column => column.Name)]).IsUnique(index.IsUnique);
                if (index.Name is not null)
                    built.HasDatabaseName(index.Name);
                if (index.IsDescending)
                    built.IsDescending();
            }
        }

        foreach (var (table, entity) in entities)
        {
            foreach (var column in table.Columns.Where(column => column.Principal is not null))
                entity
                    .HasOne(column.Principal!.Name, null)
                    .WithMany()
                    .HasForeignKey(column.Name)
                    .OnDelete(column.OnDelete);
        }
    }

    private static void Build(EntityTypeBuilder entity, Column column, ISqlGenerationHelper sql)
    {
        var type = column.Principal?.Id.Type ?? column.Type;
        var isWrapped = column.IsNullable && type.IsValueType;
        var property = entity.Property(isWrapped ? typeof(Nullable<>).MakeGenericType(type) : type, column.Name);
        property.IsRequired(!column.IsNullable);
        if (type == typeof(string))
            property.HasMaxLength(column.Length);
        if (column.Default is { } value)
            property.HasDefaultValue(Convert.ChangeType(value, type, null));
        if (column.IsAlternateKey)
            entity.HasAlternateKey(column.Name);
        if (column.Doubles is { } other)
            property.HasComputedColumnSql($"{sql.DelimitIdentifier(other.Name)} * 2", stored: true);
        if (column.Check is { } check)
            entity.ToTable(table =>
                table.HasCheckConstraint(check.Name, $"{sql.DelimitIdentifier(column.Name)} < {check.Limit}")
            );
    }

    private T Pick<T>(IReadOnlyList<T> items) => items[random.Next(items.Count)];

    private bool Maybe() => random.Next(2) == 0;

    private string NewName(string prefix) => $"{prefix}{++count}";

    private void AddTable()
    {
        var table = new Table { Name = NewName("Table") };
        table.Columns.Add(new Column { Name = "Id", Type = typeof(int) });
        Tables.Add(table);
        AddColumn(table);
        AddColumn(table);
    }

    private void AddColumn(Table table) =>
        table.Columns.Add(
            new Column
            {
                Name = NewName("Column"),
                Type = Pick(Types),
                IsNullable = Maybe(),
            }
        );

    private void ChangeOnce(Table table)
    {
        var column = Pick(table.Columns);
        var isReferenced = Tables.Exists(each => each.Columns.Exists(other => other.Principal == table));

        // A new column has the same value in every row.
        var hasValues = column.OldName is not null || table.OldName is null;
        var isPlain = column != table.Id && column.Principal is null && column.Doubles is null;
        var isKey = column == table.Id || column == table.SecondKey || column.IsAlternateKey;
        var isInFormula = column.Check is not null || table.Columns.Exists(each => each.Doubles == column);
        var isWhole = column.Type == typeof(int) || column.Type == typeof(long);
        switch (random.Next(19))
        {
            case 0 when Tables.Count < 4:
                AddTable();
                break;
            case 1 when Tables.Count > 2:
                DropTable(table);
                break;
            case 2:
                table.Name = NewName("Table");
                break;
            case 3:
                AddColumn(table);
                break;
            case 4 when column != table.Id:
                DropColumn(table, column);
                break;
            case 5:
                column.Name = NewName("Column");
                break;
            case 6 when isWhole && column.Principal is null:
                column.Type = column.Type == typeof(int) ? typeof(long) : typeof(int);
                break;
            case 7 when isPlain && !isInFormula && hasValues && column.CanConvert:
                column.Type = column.Type == typeof(int) ? Pick([typeof(string), typeof(decimal)]) : typeof(int);
                break;
            case 8 when !isKey && column.Doubles is null && (hasValues || isPlain):
                column.IsNullable = !column.IsNullable;
                column.OnDelete = DeleteBehavior.Restrict;
                break;
            case 9 when isPlain && !isKey && column.Type != typeof(DateOnly):
                column.Default = column.Default is null || Maybe() ? random.Next(1, 9) : null;
                break;
            case 10 or 11 when column != table.Id && column.Doubles is null:
                ChangeIndex(table, column, hasValues);
                break;
            case 12 when Pick(Tables) is { SecondKey: null } principal:
                var isNullable =
                    table.OldName is not null
                    || principal == table
                    || Tables.IndexOf(principal) > Tables.IndexOf(table)
                    || Maybe();
                table.Columns.Add(
                    new Column
                    {
                        Name = NewName("Link"),
                        Type = typeof(int),
                        Principal = principal,
                        IsNullable = isNullable,
                    }
                );
                break;
            case 13 when column.Principal is not null:
                column.OnDelete = Pick([DeleteBehavior.Cascade, DeleteBehavior.Restrict, DeleteBehavior.NoAction]);
                break;
            case 14 when isPlain && isWhole:
                column.Check =
                    column.Check is null || Maybe()
                        ? (column.Check?.Name ?? NewName("Rule"), random.Next(10, 99))
                        : null;
                break;
            case 15
                when isPlain && hasValues && !column.IsNullable && column.Default is null && column != table.SecondKey:
                column.IsAlternateKey = !column.IsAlternateKey;
                break;
            case 16
                when isPlain
                    && hasValues
                    && !column.IsNullable
                    && column.Default is null
                    && !isReferenced
                    && !column.IsAlternateKey:
                table.SecondKey = table.SecondKey is null ? column : null;
                break;
            case 17 when isPlain && isWhole:
                table.Columns.Add(
                    new Column
                    {
                        Name = NewName("Twice"),
                        Type = typeof(long),
                        Doubles = column,
                        IsNullable = true,
                    }
                );
                break;
            case 18:
                table.IsNumbered = !table.IsNumbered;
                column.Length = Pick([20, 50, 100]);
                break;
            default:
                ChangeOnce(Pick(Tables));
                break;
        }
    }

    private void ChangeIndex(Table table, Column column, bool mayBeUnique)
    {
        var existing = table.Indexes.Find(index => index.Columns[0] == column);
        if (existing is not null && table.Indexes.Remove(existing) && Maybe())
            return;
        List<Column> columns = existing?.Columns ?? (Maybe() ? [column] : [column, table.Id]);
        var name = existing is null ? (Maybe() ? null : NewName("by_")) : existing.Name;
        table.Indexes.Add(new Index(columns, name, mayBeUnique && Maybe(), random.Next(4) == 0));
    }

    private void DropTable(Table table)
    {
        Tables.Remove(table);
        if (table.OldName is not null)
            Flags.AddRange("--drop", table.OldName);
        foreach (var other in Tables)
            other.Columns.FindAll(column => column.Principal == table).ForEach(column => DropColumn(other, column));
    }

    private void DropColumn(Table table, Column column)
    {
        table.Columns.Remove(column);
        table.Columns.FindAll(other => other.Doubles == column).ForEach(other => DropColumn(table, other));
        table.Indexes.RemoveAll(index => index.Columns.Contains(column));
        if (table.SecondKey == column)
            table.SecondKey = null;
        if (column.OldName is null)
            return;
        table.Dropped.Add(column.OldName);
        LostKeys |= column.WasInKey;
    }

    internal sealed record Index(List<Column> Columns, string? Name, bool IsUnique, bool IsDescending);

    internal sealed class Table
    {
        public required string Name { get; set; }

        /// <summary>Its name before the latest changes, or null if it is new.</summary>
        public string? OldName { get; set; }

        public List<Column> Columns { get; } = [];

        public List<Index> Indexes { get; } = [];

        public List<string> Dropped { get; } = [];

        public Column Id => Columns[0];

        public Column? SecondKey { get; set; }

        public bool IsNumbered { get; set; } = true;
    }

    internal sealed class Column
    {
        public required string Name { get; set; }

        public string? OldName { get; set; }

        public required Type Type { get; set; }

        public bool IsNullable { get; set; }

        public int Length { get; set; } = 50;

        public int? Default { get; set; }

        public bool IsAlternateKey { get; set; }

        public bool WasInKey { get; set; }

        public Type? OldType { get; set; }

        public (string Name, int Limit)? Check { get; set; }

        public Column? Doubles { get; init; }

        public Table? Principal { get; init; }

        public DeleteBehavior OnDelete { get; set; } = DeleteBehavior.Restrict;

        /// <summary>A second conversion could make text of a decimal, which is too long on MySQL.</summary>
        public bool CanConvert =>
            (OldType ?? Type) == Type && (Type == typeof(int) || Type == typeof(string) || Type == typeof(decimal));

        public string Literal(int row) =>
            Type switch
            {
                _ when Type == typeof(bool) => row == 1 ? "TRUE" : "FALSE",
                _ when Type == typeof(DateOnly) => $"'2020-01-0{row}'",
                _ when Type == typeof(string) => $"'{row}'",
                _ => $"{row}",
            };
    }
}

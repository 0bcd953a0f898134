using System.Data.Common;
using System.Globalization;
using System.Text.Json;
using Ludo.Data.Dialects;

namespace Ludo.Data;

/// <summary>Writes, in another dialect, the rows that SQLite's scripts leave in an empty database.</summary>
internal sealed class RowTranslator : IDisposable
{
    private readonly SqliteSchemaReader sqlite;
    private readonly Dialect from;
    private readonly ModelSchema model;

    public RowTranslator(ScriptedSchema source, ModelSchema model)
    {
        this.model = model;
        from = source.Schema.Dialect;
        sqlite = new SqliteSchemaReader(from, keepsRows: true);
        source.AllUps.ForEach(sqlite.Run);
    }

    public bool HasRows(TableDefinition table) =>
        sqlite.Connection.Scalar("SELECT 1 FROM sqlite_master WHERE name = @p0", table.Name.Name) is not null
        && sqlite.Connection.Scalar($"SELECT 1 FROM {from.QuoteName(table.Name)}") is not null;

    public List<string> Translate(TableDefinition table, TableDefinition translated)
    {
        var dialect = model.Schema.Dialect;
        bool IsInSource(ColumnDefinition column) => table.FindColumn(column.Name) is not null;
        var columns = translated.Columns.FindAll(column =>
            column.Computed is null && (IsInSource(column) || column.NeedsValue)
        );

        // The model may be ahead of the scripts.
        string ValueOf(DbDataReader row, ColumnDefinition column) =>
            IsInSource(column)
                ? Literal(row, row.GetOrdinal(table.FindColumn(column.Name)!.Name), column)
                : model.EmptyValueOf(translated.Name, column) ?? "NULL";

        var rows = sqlite.Connection.Query($"SELECT * FROM {from.QuoteName(table.Name)}", row =>
            $"({string.Join(", ", columns.Select(column => ValueOf(row, column)))})"
        );
        var names = SqlText.ColumnList(columns.Select(column => column.Name), dialect);
        var insert =
            $"INSERT INTO {dialect.QuoteName(translated.Name)} {names} VALUES\n    {string.Join(",\n    ", rows)}";
        var numbered = columns.Where(column => column.Identity is not null);
        return
        [
            insert,
            .. numbered.Select(column => dialect.ContinueIdentity(translated.Name, column.Name)).OfType<string>(),
        ];
    }

    public void Dispose() => sqlite.Dispose();

    private static object Read(DbDataReader row, int index, Type type)
    {
        if (type == typeof(Guid))
            return row.GetGuid(index);
        if (type == typeof(DateOnly))
            return row.GetFieldValue<DateOnly>(index);
        if (type == typeof(TimeOnly))
            return row.GetFieldValue<TimeOnly>(index);
        if (type == typeof(TimeSpan))
            return row.GetFieldValue<TimeSpan>(index);
        if (type == typeof(byte[]))
            return row.GetFieldValue<byte[]>(index);
        if (type == typeof(decimal))
            return row.GetDecimal(index);

        // A time with no offset is UTC.
        if (type == typeof(DateTime) || type == typeof(DateTimeOffset))
        {
            var time = DateTimeOffset.Parse(
                row.GetString(index),
                CultureInfo.InvariantCulture,
                DateTimeStyles.AssumeUniversal
            );
            return type == typeof(DateTime) ? time.UtcDateTime : (object)time.ToUniversalTime();
        }

        var isList = type.IsArray || type.IsGenericType;
        return isList
            ? JsonSerializer.Deserialize(row.GetString(index), type)!
            : Convert.ChangeType(row.GetValue(index), type, CultureInfo.InvariantCulture);
    }

    private string Literal(DbDataReader row, int index, ColumnDefinition column)
    {
        if (row.IsDBNull(index))
            return "NULL";
        try
        {
            if (model.Types.MappingOf(column.Type) is { } mapping)
                return mapping.GenerateSqlLiteral(Read(row, index, mapping.ClrType));
        }
        catch (Exception failure)
            when (failure
                    is FormatException
                        or InvalidCastException
                        or ArgumentException
                        or OverflowException
                        or JsonException
            )
        {
            // SQLite stores anything in any column. As text, the value is for the other database to judge.
        }

        var text = model.Types.MappingOf(model.Types.StoreTypeOf(typeof(string), isKey: false)!)!;
        return text.GenerateSqlLiteral(row.GetString(index));
    }
}

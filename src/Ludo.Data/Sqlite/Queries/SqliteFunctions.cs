using System.Runtime.CompilerServices;
using System.Text;
using Microsoft.EntityFrameworkCore.Storage;
using SQLitePCL;

namespace Ludo.Data;

/// <summary>The functions and collations that Ludo's queries use.</summary>
/// <remarks>They have names of their own, since replacing SQLite's would corrupt the indexes that use those.</remarks>
internal static class SqliteFunctions
{
    public const string Lower = "ludo_lower";
    public const string Upper = "ludo_upper";
    public const string AddDays = "ludo_add_days";
    public const string InstantCollation = "ludo_instant";
    public const string DurationCollation = "ludo_duration";

    /// <summary>EF Core's name. Its own version reads numbers in the machine's culture.</summary>
    public const string DecimalCollation = "EF_DECIMAL";

    // The driver pools native connections, which keep what they have been given.
    private static readonly ConditionalWeakTable<sqlite3, object> Prepared = [];

    public static void AddTo(sqlite3 handle)
    {
        if (!Prepared.TryAdd(handle, Prepared))
            return;
        raw.sqlite3__create_collation_utf8(handle, InstantCollation, null, (_, left, right) =>
            StoredText.CompareInstants(left, right)
        );
        raw.sqlite3__create_collation_utf8(handle, DurationCollation, null, (_, left, right) =>
            StoredText.CompareDurations(left, right)
        );
        Add(handle, Lower, 1, values => TextOf(values[0]).ToLowerInvariant());
        Add(handle, Upper, 1, values => TextOf(values[0]).ToUpperInvariant());
        Add(handle, AddDays, 2, values =>
            StoredText.AddDays(raw.sqlite3_value_blob(values[0]), raw.sqlite3_value_int(values[1]))
        );
    }

    /// <summary>The type that the driver is given for a column or an expression.</summary>
    public static Type? StoredType(this RelationalTypeMapping? mapping) =>
        mapping?.Converter?.ProviderClrType ?? mapping?.ClrType;

    /// <summary>The collation that compares values of a type by their meaning, if text order is not enough.</summary>
    public static string? CollationFor(RelationalTypeMapping? mapping)
    {
        var type = mapping.StoredType();
        if (type == typeof(DateTime) || type == typeof(DateTimeOffset))
            return InstantCollation;
        if (type == typeof(TimeOnly) || type == typeof(TimeSpan))
            return DurationCollation;
        return type == typeof(decimal) ? DecimalCollation : null;
    }

    private static string TextOf(sqlite3_value value) => Encoding.UTF8.GetString(raw.sqlite3_value_blob(value));

    private static void Add(sqlite3 handle, string name, int arity, Func<sqlite3_value[], string?> function) =>
        raw.sqlite3_create_function(handle, name, arity, raw.SQLITE_DETERMINISTIC, null, (context, _, values) =>
        {
            var isNull = raw.sqlite3_value_type(values[0]) == raw.SQLITE_NULL;
            if (!isNull && function(values) is { } result)
                raw.sqlite3_result_text(context, result);
            else
                raw.sqlite3_result_null(context);
        });
}

using System.Globalization;
using System.Text.RegularExpressions;
using Ludo.Data.Dialects;
using Microsoft.EntityFrameworkCore.Metadata;
using Microsoft.EntityFrameworkCore.Storage;

namespace Ludo.Data;

/// <summary>Compares the types of columns. EF Core's provider says what each name holds.</summary>
internal sealed partial class ColumnTypes(Dialect dialect, IRelationalTypeMappingSource mappings)
{
    private static readonly Dictionary<string, string> Serials = new(StringComparer.OrdinalIgnoreCase)
    {
        ["smallserial"] = "smallint",
        ["serial"] = "integer",
        ["bigserial"] = "bigint",
    };

    private enum Family
    {
        Unknown,
        Boolean,
        Integer,
        Decimal,
        Float,
        Text,
        Binary,
        Time,
        Other,
    }

    /// <summary>A column's type after a change. One that was serial stays so, if it stays a whole number.</summary>
    public static string KeepSerial(string old, string type) =>
        Serials.ContainsKey(old)
            ? Serials.FirstOrDefault(pair => Serials.Comparer.Equals(pair.Value, type)).Key ?? type
            : type;

    public Type? ClrTypeOf(string type) => MappingOf(type)?.ClrType;

    public RelationalTypeMapping? MappingOf(string type)
    {
        try
        {
            return type.Length == 0 ? null : mappings.FindMapping(Serials.GetValueOrDefault(type, type));
        }
        catch (Exception failure) when (failure is ArgumentException or InvalidOperationException or FormatException)
        {
            return null;
        }
    }

    /// <summary>This dialect's type for some values, or null if it has none.</summary>
    public string? StoreTypeOf(Type clrType, bool isKey) =>
        mappings.FindMapping(clrType, storeTypeName: null, keyOrIndex: isKey)?.StoreType;

    public bool AreSame(string one, string other) => SqlText.AreEquivalent(one, other, dialect);

    /// <summary>Whether the values become another kind of value, as from text to numbers.</summary>
    public bool Converts(string old, string type)
    {
        if (AreSame(old, type))
            return false;
        var before = Describe(old);
        var after = Describe(type);
        var isJson = type.Contains("json", StringComparison.OrdinalIgnoreCase);
        return before.Family != after.Family || before.Family is Family.Unknown or Family.Other || isJson;
    }

    /// <summary>False only if every value of the old type is certain to survive.</summary>
    public bool MayLoseValues(string old, string type)
    {
        if (AreSame(old, type))
            return false;
        var before = Describe(old);
        var after = Describe(type);
        var isWidened = (before.Family, after.Family) switch
        {
            (Family.Integer, Family.Decimal) => after.Size is null || after.Size - after.Scale >= before.Digits,
            (Family.Integer, Family.Integer) => after.Digits > before.Digits && (after.IsSigned || !before.IsSigned),
            (Family.Float, Family.Float) => after.Digits >= before.Digits,
            (Family.Text, Family.Text) or (Family.Binary, Family.Binary) => !Converts(old, type)
                && (after.Size is null || after.Size >= before.Size),
            (Family.Decimal, Family.Decimal) => after.Size is null
                || (after.Scale >= before.Scale && after.Size - after.Scale >= before.Size - before.Scale),
            _ => false,
        };
        return !isWidened;
    }

    /// <summary>Whether a type that was written by hand fails for ordinary values of the model's column.</summary>
    public bool Breaks(string type, IColumn model)
    {
        var have = Describe(type);
        var want = Describe(model.StoreType);
        if (!AreComparable(have, want, model) || dialect.RebuildsTables)
            return false;
        if (have.Family == Family.Text && want.Family == Family.Text)
            return have.Size < model.MaxLength;
        return have.Family == Family.Text || want.Family == Family.Text;
    }

    /// <summary>Whether a type that was written by hand is at odds with what the model's code says.</summary>
    /// <remarks>Where the model leaves the choice to EF Core, as with a string of no length, the script wins.</remarks>
    public bool Contradicts(string type, IColumn model)
    {
        var have = Describe(type);
        var want = Describe(model.StoreType);
        if (!AreComparable(have, want, model))
            return false;
        if (have.Family != want.Family)
        {
            var holdsWholeNumbers = have.Family is Family.Boolean or Family.Integer;
            var wantsFractions = want.Family is Family.Decimal or Family.Float;
            return !have.IsNumber || !want.IsNumber || (holdsWholeNumbers && wantsFractions);
        }

        // SQLite has one size of each.
        if (dialect.RebuildsTables)
            return false;
        if (want.Family == Family.Integer)
            return have.Digits < want.Digits;
        var statesSize = model.MaxLength is not null || model.Precision is not null;
        return statesSize && (have.Size != want.Size || have.Scale != want.Scale);
    }

    // Where the provider stores a date or a decimal as text, a script may well have chosen another way.
    private static bool AreComparable(TypeInfo have, TypeInfo want, IColumn model)
    {
        var ownType = Nullable.GetUnderlyingType(model.ProviderClrType) ?? model.ProviderClrType;
        return have.Family != Family.Unknown && want.Family == FamilyOf(ownType);
    }

    private static Family FamilyOf(Type? type) =>
        Type.GetTypeCode(type) switch
        {
            TypeCode.Empty => Family.Unknown,
            TypeCode.Boolean => Family.Boolean,
            >= TypeCode.SByte and <= TypeCode.UInt64 => Family.Integer,
            TypeCode.Single or TypeCode.Double => Family.Float,
            TypeCode.Decimal => Family.Decimal,
            TypeCode.String or TypeCode.Char => Family.Text,
            TypeCode.DateTime => Family.Time,
            _ when type == typeof(DateTimeOffset) || type == typeof(DateOnly) => Family.Time,
            _ when type == typeof(byte[]) => Family.Binary,
            _ => Family.Other,
        };

    private static int? Number(Group group) =>
        int.TryParse(group.Value, CultureInfo.InvariantCulture, out var number) ? number : null;

    private TypeInfo Describe(string type)
    {
        var clrType = ClrTypeOf(type);
        var isText = type.Contains("char(", StringComparison.OrdinalIgnoreCase) && !type.EndsWith(']');
        var family = isText ? Family.Text : FamilyOf(clrType);

        // SQLite's provider takes a name that it does not know, such as datetime, for bytes.
        if (dialect.RebuildsTables && family == Family.Binary && !AreSame(type, "BLOB"))
            family = Family.Unknown;
        var facets = Facets().Match(type);
        return new TypeInfo(family, Type.GetTypeCode(clrType), Number(facets.Groups[1]), Number(facets.Groups[2]) ?? 0);
    }

    [GeneratedRegex(@"\(\s*([0-9]+)\s*(?:,\s*([0-9]+)\s*)?\)")]
    private static partial Regex Facets();

    private sealed record TypeInfo(Family Family, TypeCode Code, int? Size, int Scale)
    {
        public bool IsNumber => Family is Family.Boolean or Family.Integer or Family.Decimal or Family.Float;

        public bool IsSigned => Code is TypeCode.SByte or TypeCode.Int16 or TypeCode.Int32 or TypeCode.Int64;

        /// <summary>About how many digits a number has.</summary>
        public int Digits =>
            Code switch
            {
                TypeCode.SByte or TypeCode.Byte => 3,
                TypeCode.Int16 or TypeCode.UInt16 => 5,
                TypeCode.Single => 7,
                TypeCode.Int32 or TypeCode.UInt32 => 10,
                TypeCode.Double => 15,
                _ => 20,
            };
    }
}

using System.Globalization;
using CsCheck;

namespace Ludo.Data.Tests;

/// <summary>A type of value, and what every database must make of it.</summary>
/// <param name="Values">Generates values, without null.</param>
/// <param name="Spellings">The SQL literals that a person or a program might write for a value, in a dialect.</param>
public sealed record ValueKind<T>(Gen<T> Values, Func<T, string, string[]> Spellings)
{
    /// <summary>The value that comes back.</summary>
    public Func<T, T> Stored { get; init; } = value => value;

    public IComparer<T> Order { get; init; } = Comparer<T>.Default;

    /// <summary>Whether C# has the operator <c>&lt;</c> for it.</summary>
    public bool HasOperators { get; init; } = true;
}

/// <summary>The ordinary types.</summary>
public static class ValueKinds
{
    private static readonly CultureInfo Invariant = CultureInfo.InvariantCulture;

    // Close together, so that offsets and fractions decide their order, and at the ends of the range.
    private static readonly Gen<DateTime> Moments = Gen.Select(
        Seeded.Pick(
            new DateTime(2031, 4, 25),
            new DateTime(2031, 4, 25),
            new DateTime(1969, 12, 31),
            new DateTime(1001, 1, 2),
            new DateTime(9998, 1, 1)
        ),
        Gen.Int[0, 60].Select(count => TimeSpan.FromMinutes(30 * count)),
        Seeded.Pick(0, 0, 5_000_000, 1_230_000, 1_234_567, 9_999_999),
        (day, time, ticks) => day + time + TimeSpan.FromTicks(ticks)
    );

    public static ValueKind<string?> Text { get; } =
        new(
            Seeded
                .Pick(
                    "a",
                    "A",
                    "b",
                    "é",
                    "e\u0301",
                    "Z",
                    "ß",
                    "Москва",
                    "東京",
                    "مرحبا",
                    "😀",
                    "ﬁ",
                    "%",
                    "_",
                    "'",
                    "\\",
                    "\"",
                    " x",
                    "1",
                    "10"
                )
                .Joined(0, 3)!,
            (value, _) => [$"'{value!.Replace("'", "''")}'"]
        )
        {
            Order = Comparer<string?>.Create((left, right) => CompareBytes(Utf8(left), Utf8(right))),
            HasOperators = false,
        };

    public static ValueKind<long?> Whole { get; } =
        new(
            Gen.OneOf(Gen.Long[-3, 12], Seeded.Pick(long.MinValue + 1, long.MaxValue, (1L << 53) + 1)).Select(Nullable),
            (value, _) => [Plain(value)]
        );

    public static ValueKind<double?> Real { get; } =
        new(
            Gen.OneOf(Gen.Double[-1e6, 1e6], Seeded.Pick(0.1, 0.1 + 0.2, 1e-300, 1e300, 2)).Select(Nullable),
            (value, _) => [Format(value!.Value, "E16")]
        );

    public static ValueKind<float?> ShortReal { get; } =
        new(Seeded.Pick(0.1f, 1.2345678f, 16777215f, -2.5f, 1e-20f).Select(Nullable), (value, _) =>
            [Format((double)value!.Value, "E16")]
        );

    public static ValueKind<decimal?> Money { get; } =
        new(
            Gen.OneOf(
                    Gen.Int[-300, 300].Select(count => count * 0.50m),
                    Seeded.Pick(
                        2.5m,
                        19.95m,
                        100m,
                        100.00m,
                        0.0000001m,
                        12345678901234567890.12345678m,
                        12345678901234567890.12345679m
                    )
                )
                .Select(Nullable),
            (value, _) => [$"'{Format(value!.Value, "0.##########")}'", $"'{Format(value.Value, "0.00########")}'"]
        )
        {
            Stored = value => decimal.Parse(Format(value!.Value, "0.##########"), Invariant),
        };

    public static ValueKind<Guid?> Key { get; } =
        new(Gen.Guid.Select(Nullable), (value, _) => [$"'{value}'", $"'{value.ToString()!.ToUpperInvariant()}'"]);

    public static ValueKind<DateOnly?> Day { get; } =
        new(Moments.Select(moment => Nullable(DateOnly.FromDateTime(moment))), (value, _) =>
            [$"'{Format(value!.Value, "O")}'"]
        );

    public static ValueKind<DateTime?> Instant { get; } =
        new(
            Gen.Select(Moments, Gen.Enum<DateTimeKind>(), (moment, kind) =>
                Nullable(DateTime.SpecifyKind(moment, kind))
            ),
            (value, dialect) => InstantSpellings(value!.Value, dialect)
        )
        {
            Stored = value =>
                Microseconds(value!.Value.Kind == DateTimeKind.Local ? value.Value.ToUniversalTime() : value.Value),
        };

    public static ValueKind<DateTimeOffset?> Offset { get; } =
        new(
            Gen.Select(Moments, Seeded.Pick(0, 2, -3.5, 14, -12), (moment, hours) =>
                Nullable(new DateTimeOffset(moment, TimeSpan.FromHours(hours)))
            ),
            (value, dialect) => InstantSpellings(value!.Value.UtcDateTime, dialect)
        )
        {
            Stored = value => new DateTimeOffset(Microseconds(value!.Value.UtcDateTime)),
        };

    public static ValueKind<TimeOnly?> TimeOfDay { get; } =
        new(Moments.Select(moment => Nullable(TimeOnly.FromDateTime(moment))), (value, _) =>
            [$"'{Format(value!.Value, "HH:mm:ss.FFFFFF")}'", $"'{Format(value.Value, "HH:mm:ss.ffffff")}'"]
        )
        {
            Stored = value => new TimeOnly(value!.Value.Ticks / 10 * 10),
        };

    public static ValueKind<TimeSpan?> Duration { get; } =
        new(
            Gen.Select(Gen.Int[-30, 300], Seeded.Pick(0, 1_234_567), (hours, ticks) =>
                Nullable(TimeSpan.FromHours(hours) + TimeSpan.FromTicks(ticks))
            ),
            (value, dialect) => [dialect == "sqlite" ? $"'{value:c}'" : InHours(value!.Value)]
        )
        {
            Stored = value => new TimeSpan(value!.Value.Ticks / 10 * 10),
        };

    public static ValueKind<Grade?> Choice { get; } =
        new(Gen.Enum<Grade>().Select(Nullable), (value, _) => [Plain((int)value!.Value)]) { HasOperators = false };

    public static ValueKind<bool?> Flag { get; } =
        new(Gen.Bool.Select(Nullable), (value, _) => [value!.Value ? "TRUE" : "FALSE"]) { HasOperators = false };

    public static ValueKind<byte[]?> Bytes { get; } =
        new(Seeded.Pick<byte>(0, 1, 39, 92, 128, 255).Array[0, 3]!, (value, dialect) =>
            [dialect == "postgres" ? $@"'\x{Convert.ToHexString(value!)}'" : $"x'{Convert.ToHexString(value!)}'"]
        )
        {
            Order = Comparer<byte[]?>.Create(CompareBytes),
            HasOperators = false,
        };

    private static T? Nullable<T>(T value)
        where T : struct => value;

    private static string Plain(object? value) => Convert.ToString(value, Invariant)!;

    private static string Format(IFormattable value, string format) => value.ToString(format, Invariant);

    private static byte[]? Utf8(string? text) => text is null ? null : System.Text.Encoding.UTF8.GetBytes(text);

    private static int CompareBytes(byte[]? left, byte[]? right) =>
        left is null || right is null
            ? (left is not null).CompareTo(right is not null)
            : left.AsSpan().SequenceCompareTo(right);

    private static DateTime Microseconds(DateTime value) => new(value.Ticks / 10 * 10, DateTimeKind.Utc);

    private static string InHours(TimeSpan value)
    {
        var size = value.Duration();
        return $"'{(value < TimeSpan.Zero ? "-" : "")}{(int)size.TotalHours}:{Format(size, @"mm\:ss\.ffffff")}'";
    }

    // MariaDB reads no offset.
    private static string[] InstantSpellings(DateTime utc, string dialect)
    {
        string[] plain =
        [
            $"'{Format(utc, "yyyy-MM-dd HH:mm:ss.ffffff")}'",
            $"'{Format(utc, "yyyy-MM-ddTHH:mm:ss.FFFFFF")}'",
        ];
        string[] zoned =
        [
            $"'{Format(utc, "yyyy-MM-ddTHH:mm:ss.ffffff")}Z'",
            $"'{Format(utc.AddHours(13), "yyyy-MM-dd HH:mm:ss.FFFFFF")}+13:00'",
            $"'{Format(utc.AddHours(-9.5), "yyyy-MM-ddTHH:mm:ss.FFFFFF")}-09:30'",
        ];
        return dialect == "mysql" ? plain : [.. plain, .. zoned];
    }
}

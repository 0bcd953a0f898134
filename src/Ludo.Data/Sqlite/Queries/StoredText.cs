using System.Buffers.Text;
using System.Globalization;
using System.Text;

namespace Ludo.Data;

/// <summary>Compares the values that SQLite stores as text by what they mean, however they are spelt.</summary>
/// <remarks>SQLite calls these, and an exception would end the process. Text that cannot be read sorts last.</remarks>
internal static class StoredText
{
    private const int MaxLength = 64;

    private static readonly CultureInfo Invariant = CultureInfo.InvariantCulture;

    public static int CompareDecimals(string left, string right) =>
        Compare(ReadDecimal(left), ReadDecimal(right)) ?? string.CompareOrdinal(left, right);

    public static int CompareInstants(ReadOnlySpan<byte> left, ReadOnlySpan<byte> right) =>
        Compare(ReadInstant(left), ReadInstant(right)) ?? left.SequenceCompareTo(right);

    public static int CompareDurations(ReadOnlySpan<byte> left, ReadOnlySpan<byte> right) =>
        Compare(ReadDuration(left), ReadDuration(right)) ?? left.SequenceCompareTo(right);

    /// <summary>The date some days from an instant, as text that sorts correctly against any ISO 8601 date.</summary>
    public static string? AddDays(ReadOnlySpan<byte> instant, int days)
    {
        if (ReadInstant(instant) is not { } ticks)
            return null;
        var day = (ticks / TimeSpan.TicksPerDay) + days;
        if (day < 0)
            return "";
        return day > DateOnly.MaxValue.DayNumber
            ? "9999-99"
            : DateOnly.FromDayNumber((int)day).ToString("O", Invariant);
    }

    private static int? Compare<T>(T? left, T? right)
        where T : struct, IComparable<T> =>
        (left, right) switch
        {
            ({ } one, { } other) => one.CompareTo(other),
            (not null, null) => -1,
            (null, not null) => 1,
            _ => null,
        };

    private static decimal? ReadDecimal(string text) =>
        decimal.TryParse(text, NumberStyles.Number | NumberStyles.AllowExponent, Invariant, out var value)
            ? value
            : null;

    // To the microsecond, since that is what a parameter has.
    private static long? ReadInstant(ReadOnlySpan<byte> text)
    {
        if (ReadOwnFormat(text) is { } ticks)
            return ticks;
        Span<char> buffer = stackalloc char[MaxLength];
        var isRead = DateTimeOffset.TryParse(
            Decode(text, buffer),
            Invariant,
            DateTimeStyles.AssumeUniversal,
            out var value
        );
        return isRead ? TimeConverters.Truncate(value.UtcTicks) : null;
    }

    // Nearly every value is "2031-04-25 14:30:00.5" or that with "+00:00", and the general parser is far slower.
    private static long? ReadOwnFormat(ReadOnlySpan<byte> text)
    {
        if (text.EndsWith("+00:00"u8))
            text = text[..^6];
        if (text.Length is < 19 or 20 or > 27 || text[10] != ' ')
            return null;

        Span<byte> roundTrip = stackalloc byte[27];
        "0000-00-00T00:00:00.0000000"u8.CopyTo(roundTrip);
        text.CopyTo(roundTrip);
        roundTrip[10] = (byte)'T';
        return Utf8Parser.TryParse(roundTrip, out DateTime value, out _, 'O')
            ? TimeConverters.Truncate(value.Ticks)
            : null;
    }

    private static long? ReadDuration(ReadOnlySpan<byte> text)
    {
        Span<char> buffer = stackalloc char[MaxLength];
        return TimeSpan.TryParse(Decode(text, buffer), Invariant, out var value)
            ? TimeConverters.Truncate(value.Ticks)
            : null;
    }

    private static ReadOnlySpan<char> Decode(ReadOnlySpan<byte> text, Span<char> buffer) =>
        Encoding.UTF8.TryGetChars(text, buffer, out var length) ? buffer[..length] : [];
}

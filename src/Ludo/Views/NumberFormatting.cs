using System.Globalization;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace Ludo;

/// <summary>Play's formatting extensions for numbers and counts.</summary>
public static class NumberFormatting
{
    /// <summary>
    /// Formats by a pattern such as <c>#,##0.00</c> or <c>N2</c>, in the page's language unless another is named.
    /// </summary>
    public static Formatted<T> Format<T>(this T number, string pattern, string? language = null)
        where T : INumber<T> => new(number, JavaPatterns.Number(pattern), language);

    /// <summary>
    /// Formats an amount in the currency with this ISO 4217 code, in the page's language unless another is named.
    /// </summary>
    public static Formatted<T> FormatCurrency<T>(this T amount, string currency, string? language = null)
        where T : INumber<T> =>
        new(amount, currency, language, static (value, code, provider) =>
            value.ToString("C", CurrencyFormat(code!, provider))
        );

    /// <summary>
    /// A number of bytes as <c>900 B</c>, <c>2KB</c>, <c>5MB</c> or <c>1GB</c>: in steps of 1024, rounded down.
    /// </summary>
    public static string FormatSize<T>(this T bytes)
        where T : IBinaryInteger<T> =>
        long.CreateSaturating(bytes) switch
        {
            < 1L << 10 and var size => FormattableString.Invariant($"{size} B"),
            < 1L << 20 and var size => FormattableString.Invariant($"{size >> 10}KB"),
            < 1L << 30 and var size => FormattableString.Invariant($"{size >> 20}MB"),
            var size => FormattableString.Invariant($"{size >> 30}GB"),
        };

    /// <summary>How many pages so many items fill.</summary>
    public static T Page<T>(this T count, T pageSize)
        where T : IBinaryInteger<T> => (count / pageSize) + (count.DivisibleBy(pageSize) ? T.Zero : T.One);

    /// <summary>Whether the division leaves nothing over.</summary>
    public static bool DivisibleBy<T>(this T number, T divisor)
        where T : IBinaryInteger<T> => T.IsZero(number % divisor);

    /// <summary>The suffix, unless the count is 1.</summary>
    public static string Pluralize<T>(this T count, string suffix = "s")
        where T : INumber<T> => count == T.One ? "" : suffix;

    /// <summary>The singular for a count of 1, else the plural.</summary>
    public static string Pluralize<T>(this T count, string singular, string plural)
        where T : INumber<T> => count == T.One ? singular : plural;

    /// <summary>The same, with the forms as Play writes them: <c>['mouse', 'mice']</c>.</summary>
    public static string Pluralize<T>(this T count, ReadOnlySpan<string> forms)
        where T : INumber<T> => count.Pluralize(forms[0], forms[1]);

    /// <summary>The suffix, unless there is exactly one item.</summary>
    [OverloadResolutionPriority(1)]
    public static string Pluralize<T>(this IReadOnlyCollection<T> items, string suffix = "s") =>
        items.Count.Pluralize(suffix);

    /// <summary>The singular for exactly one item, else the plural.</summary>
    [OverloadResolutionPriority(1)]
    public static string Pluralize<T>(this IReadOnlyCollection<T> items, string singular, string plural) =>
        items.Count.Pluralize(singular, plural);

    /// <summary>The same, with the forms as Play writes them: <c>['mouse', 'mice']</c>.</summary>
    [OverloadResolutionPriority(1)]
    public static string Pluralize<T>(this IReadOnlyCollection<T> items, ReadOnlySpan<string> forms) =>
        items.Count.Pluralize(forms);

    /// <summary>The suffix, unless there is exactly one item.</summary>
    public static string Pluralize<T>(this ICollection<T> items, string suffix = "s") => items.Count.Pluralize(suffix);

    /// <summary>The singular for exactly one item, else the plural.</summary>
    public static string Pluralize<T>(this ICollection<T> items, string singular, string plural) =>
        items.Count.Pluralize(singular, plural);

    /// <summary>The same, with the forms as Play writes them: <c>['mouse', 'mice']</c>.</summary>
    public static string Pluralize<T>(this ICollection<T> items, ReadOnlySpan<string> forms) =>
        items.Count.Pluralize(forms);

    private static NumberFormatInfo CurrencyFormat(string code, IFormatProvider provider)
    {
        var language = NumberFormatInfo.GetInstance(provider);
        var format = (NumberFormatInfo)language.Clone();
        code = code.ToUpperInvariant();
        format.CurrencySymbol = code switch
        {
            "EUR" => "€",
            "USD" => "$",
            "GBP" => "£",
            "JPY" => "¥",
            "INR" => "₹",
            "KRW" => "₩",
            _ => code,
        };
        format.CurrencyDecimalDigits = code switch
        {
            "BIF"
            or "CLP"
            or "DJF"
            or "GNF"
            or "ISK"
            or "JPY"
            or "KMF"
            or "KRW"
            or "PYG"
            or "RWF"
            or "UGX"
            or "VND"
            or "VUV"
            or "XAF"
            or "XOF"
            or "XPF" => 0,
            "BHD" or "IQD" or "JOD" or "KWD" or "LYD" or "OMR" or "TND" => 3,
            _ => 2,
        };

        // The invariant culture would put a negative amount in brackets, and a code hard against its digits.
        if (language.CurrencySymbol == NumberFormatInfo.InvariantInfo.CurrencySymbol)
            format.CurrencyNegativePattern = 1;
        if (format.CurrencySymbol == code && format.CurrencyPositivePattern == 0)
            format.CurrencySymbol += "\u00A0";
        return format;
    }
}

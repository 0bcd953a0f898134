namespace Ludo;

/// <summary>Which of a language's plural forms a number takes, after Unicode's CLDR 48.</summary>
/// <remarks>Every language of CLDR whose rule is not English's is listed.</remarks>
internal static class PluralRules
{
    public static string Category(string code, double number)
    {
        // A message shows three decimals at most, and the form follows what is shown.
        var n = Math.Round(Math.Abs(number), 3, MidpointRounding.AwayFromZero);
        var isWhole = double.IsInteger(n);

        // Some languages go by the last digits that are written, on whichever side of the point.
        var digits = isWhole ? n : Decimals(n);
        var last = digits % 10;
        var lastTwo = digits % 100;
        var endsInOne = last == 1 && lastTwo != 11;
        var endsInFew = last is >= 2 and <= 4 && lastTwo is not (>= 12 and <= 14);
        var manyIfMillions = n > 0 && n % 1_000_000 == 0 ? "many" : "other";
        return (code == "pt-PT" ? code : code.Split('-')[0]) switch
        {
            "bm"
            or "bo"
            or "dz"
            or "hnj"
            or "id"
            or "ig"
            or "ii"
            or "in"
            or "ja"
            or "jbo"
            or "jv"
            or "jw"
            or "kde"
            or "kea"
            or "km"
            or "ko"
            or "lkt"
            or "lo"
            or "ms"
            or "my"
            or "nqo"
            or "osa"
            or "sah"
            or "ses"
            or "sg"
            or "su"
            or "th"
            or "to"
            or "tpi"
            or "vi"
            or "wo"
            or "yo"
            or "yue"
            or "zh" => "other",
            "am" or "as" or "bn" or "doi" or "fa" or "gu" or "hi" or "kn" or "kok" or "pcm" or "zu" => n <= 1
                ? "one"
                : "other",
            "fr" or "pt" => n < 2 ? "one" : manyIfMillions,
            "ca" or "es" or "it" or "lld" or "pt-PT" or "scn" or "vec" => n == 1 ? "one" : manyIfMillions,
            "ff" or "hy" or "kab" => n < 2 ? "one" : "other",
            "da" => n is > 0 and < 2 ? "one" : "other",
            "ak" or "bho" or "csw" or "guw" or "ln" or "mg" or "nso" or "pa" or "ti" or "wa" => n is 0 or 1
                ? "one"
                : "other",
            "tzm" => isWhole && n is <= 1 or (>= 11 and <= 99) ? "one" : "other",
            "si" => n == 0 || (n <= 1 && digits == 1) ? "one" : "other",
            "blo" or "cv" or "ksh" => n switch
            {
                0 => "zero",
                1 => "one",
                _ => "other",
            },
            "lag" => n switch
            {
                0 => "zero",
                < 2 => "one",
                _ => "other",
            },
            "iu" or "naq" or "sat" or "se" or "sma" or "smi" or "smj" or "smn" or "sms" => n switch
            {
                1 => "one",
                2 => "two",
                _ => "other",
            },
            "shi" => n switch
            {
                <= 1 => "one",
                <= 10 when isWhole => "few",
                _ => "other",
            },
            "dsb" or "hsb" => lastTwo switch
            {
                1 => "one",
                2 => "two",
                3 or 4 => "few",
                _ => "other",
            },
            "gv" => isWhole ? Manx(n) : "many",
            "sgs" => isWhole ? Samogitian(n) : "many",
            "br" => isWhole ? Breton(n) : "other",
            "kw" => isWhole ? Cornish(n) : "other",
            "ceb" or "fil" or "tl" => last is 4 or 6 or 9 ? "other" : "one",
            "be" or "ru" or "uk" or "pl" when !isWhole => "other",
            "be" or "ru" or "uk" or "bs" or "hr" or "sh" or "sr" when endsInOne => "one",
            "be" or "ru" or "uk" => endsInFew ? "few" : "many",
            "bs" or "hr" or "sh" or "sr" => endsInFew ? "few" : "other",
            "is" or "mk" => endsInOne ? "one" : "other",
            "pl" when n == 1 => "one",
            "pl" => endsInFew ? "few" : "many",
            "cs" or "sk" or "lt" when !isWhole => "many",
            "cs" or "sk" => n switch
            {
                1 => "one",
                >= 2 and <= 4 => "few",
                _ => "other",
            },
            "sl" when !isWhole => "few",
            "sl" => lastTwo switch
            {
                1 => "one",
                2 => "two",
                3 or 4 => "few",
                _ => "other",
            },
            "lt" when lastTwo is >= 11 and <= 19 || last == 0 => "other",
            "lt" => last == 1 ? "one" : "few",
            "lv" or "prg" => Latvian(n, digits),
            "mo" or "ro" when n == 1 => "one",
            "mo" or "ro" => !isWhole || n == 0 || lastTwo is >= 1 and <= 19 ? "few" : "other",
            "he" or "iw" => n switch
            {
                > 0 and <= 1 => "one",
                2 => "two",
                _ => "other",
            },
            "ar" or "ars" or "ga" or "gd" or "mt" when !isWhole => "other",
            "ar" or "ars" => n switch
            {
                0 => "zero",
                1 => "one",
                2 => "two",
                _ => lastTwo switch
                {
                    >= 11 => "many",
                    >= 3 => "few",
                    _ => "other",
                },
            },
            "ga" => n switch
            {
                1 => "one",
                2 => "two",
                >= 3 and <= 6 => "few",
                >= 7 and <= 10 => "many",
                _ => "other",
            },
            "gd" => n switch
            {
                1 or 11 => "one",
                2 or 12 => "two",
                >= 3 and <= 19 => "few",
                _ => "other",
            },
            "mt" => n switch
            {
                0 => "few",
                1 => "one",
                2 => "two",
                _ => lastTwo switch
                {
                    >= 20 => "other",
                    >= 11 => "many",
                    >= 3 => "few",
                    _ => "other",
                },
            },
            "cy" => n switch
            {
                0 => "zero",
                1 => "one",
                2 => "two",
                3 => "few",
                6 => "many",
                _ => "other",
            },
            _ => n == 1 ? "one" : "other",
        };
    }

    private static string Breton(double n)
    {
        var isRegular = Math.Floor(n % 100 / 10) is not (1 or 7 or 9);
        return (n % 10) switch
        {
            1 when isRegular => "one",
            2 when isRegular => "two",
            3 or 4 or 9 when isRegular => "few",
            _ => n > 0 && n % 1_000_000 == 0 ? "many" : "other",
        };
    }

    private static string Cornish(double n)
    {
        if (n <= 1)
            return n == 0 ? "zero" : "one";
        var isRoundThousand = n % 1000 == 0 && n % 100_000 is (>= 1000 and <= 20_000) or 40_000 or 60_000 or 80_000;
        if (isRoundThousand || n % 1_000_000 == 100_000)
            return "two";
        return (n % 20) switch
        {
            1 => "many",
            2 => "two",
            3 => "few",
            _ => "other",
        };
    }

    private static string Latvian(double n, double digits)
    {
        // After the point, only exactly two digits can be a number from 11 to 19.
        var hasThreeDecimals = Math.Round(n % 1 * 1000) % 10 > 0;
        var isTeen = digits % 100 is >= 11 and <= 19 && !hasThreeDecimals;
        if (isTeen || digits % 10 == 0)
            return "zero";
        return digits % 10 == 1 ? "one" : "other";
    }

    private static string Manx(double n) =>
        (n % 10) switch
        {
            1 => "one",
            2 => "two",
            _ => n % 20 == 0 ? "few" : "other",
        };

    private static string Samogitian(double n)
    {
        if (n == 2)
            return "two";
        if (n % 100 is >= 11 and <= 19 || n % 10 == 0)
            return "other";
        return n % 10 == 1 ? "one" : "few";
    }

    // The digits after the point, as a message shows them: three at most, and no zero at the end.
    private static double Decimals(double n)
    {
        var digits = Math.Round(n % 1 * 1000);
        while (digits > 0 && digits % 10 == 0)
            digits /= 10;
        return digits;
    }
}

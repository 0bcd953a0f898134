namespace Ludo;

/// <summary>Which of a language's plural forms a number takes, after Unicode's CLDR. A language that is not listed has English's two.</summary>
internal static class PluralRules
{
    public static string Category(string code, double number)
    {
        var n = Math.Abs(number);
        var (isWhole, last, lastTwo) = (double.IsInteger(n), n % 10, n % 100);
        var endsInOne = last == 1 && lastTwo != 11;
        var endsInFew = isWhole && last is >= 2 and <= 4 && lastTwo is not (>= 12 and <= 14);
        return code.Split('-')[0] switch
        {
            "id" or "ja" or "km" or "ko" or "lo" or "ms" or "my" or "th" or "vi" or "zh" => "other",
            "fr" or "hy" or "pt" when code != "pt-PT" => n < 2 ? "one" : "other",
            "am" or "bn" or "fa" or "gu" or "hi" or "kn" => n <= 1 ? "one" : "other",
            "be" or "ru" or "uk" => !isWhole ? "other" : endsInOne ? "one" : endsInFew ? "few" : "many",
            "bs" or "hr" or "sr" => endsInOne ? "one" : endsInFew ? "few" : "other",
            "is" or "mk" => endsInOne ? "one" : "other",
            "pl" => !isWhole ? "other" : n == 1 ? "one" : endsInFew ? "few" : "many",
            "cs" or "sk" => !isWhole ? "many" : n == 1 ? "one" : n is >= 2 and <= 4 ? "few" : "other",
            "sl" => !isWhole ? "few" : lastTwo switch { 1 => "one", 2 => "two", 3 or 4 => "few", _ => "other" },
            "lt" => !isWhole ? "many" : lastTwo is >= 11 and <= 19 || last == 0 ? "other" : last == 1 ? "one" : "few",
            "lv" => isWhole && (last == 0 || lastTwo is >= 11 and <= 19) ? "zero" : endsInOne ? "one" : "other",
            "ro" => n == 1 ? "one" : !isWhole || n == 0 || lastTwo is >= 1 and <= 19 ? "few" : "other",
            "he" => n == 1 ? "one" : n == 2 ? "two" : "other",
            "ga" => !isWhole ? "other" : n switch { 1 => "one", 2 => "two", >= 3 and <= 6 => "few", >= 7 and <= 10 => "many", _ => "other" },
            "cy" => n switch { 0 => "zero", 1 => "one", 2 => "two", 3 => "few", 6 => "many", _ => "other" },
            "ar" => !isWhole ? "other" : n switch { 0 => "zero", 1 => "one", 2 => "two", _ => lastTwo switch { >= 11 => "many", >= 3 => "few", _ => "other" } },
            _ => n == 1 ? "one" : "other",
        };
    }
}

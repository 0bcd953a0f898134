namespace Ludo;

/// <summary>A language code with the script and the region that it most likely means, after Unicode's CLDR.</summary>
/// <remarks>It needs no ICU, which a published program may lack.</remarks>
internal sealed class LanguageTag
{
    // Each weight outweighs all those after it.
    private const int OtherScript = 1000;
    private const int OtherGroupOfRegions = 200;
    private const int OtherRegion = 100;
    private const int NotAnAncestor = 50;
    private const int NotTheUsualRegion = 1;

    private readonly string code;
    private readonly string? script;
    private readonly string region;

    /// <summary>Reads a code in its usual spelling, such as <c>zh-Hant-TW</c>.</summary>
    public LanguageTag(string code)
    {
        this.code = code;
        var parts = code.Split('-');
        var subtags = parts.Skip(1).TakeWhile(part => part.Length > 1).ToList();
        var givenScript = subtags.Find(part => part.Length == 4 && char.IsLetter(part[0]));
        var givenRegion = subtags.Find(part => part.Length == 2 || (part.Length == 3 && char.IsDigit(part[0])));
        Language = CurrentName(parts[0]);
        script = givenScript ?? LikelyScript(Language, givenRegion);
        region = givenRegion ?? LikelyRegion(Language, script);
    }

    public string Language { get; }

    // Where a language has two written standards, whether this region follows the second.
    private bool IsInSecondGroup =>
        Language switch
        {
            "en" => region is "AS" or "CA" or "GU" or "MH" or "MP" or "PH" or "PR" or "UM" or "US" or "VI",
            "es" or "pt" => region
                is "419"
                    or "AR"
                    or "BO"
                    or "BR"
                    or "BZ"
                    or "CL"
                    or "CO"
                    or "CR"
                    or "CU"
                    or "DO"
                    or "EC"
                    or "GT"
                    or "HN"
                    or "MX"
                    or "NI"
                    or "PA"
                    or "PE"
                    or "PR"
                    or "PY"
                    or "SV"
                    or "US"
                    or "UY"
                    or "VE",
            "zh" => region is "HK" or "MO",
            "ar" => region is "DZ" or "EH" or "LY" or "MA" or "MR" or "TN",
            _ => false,
        };

    private bool HasUsualRegion =>
        region == LikelyRegion(Language, script) || (Language, region) is ("en", "GB") or ("es", "419") or ("pt", "PT");

    /// <summary>How badly another tag of the same language serves a reader of this one. Less is better.</summary>
    public int DistanceTo(LanguageTag offered)
    {
        var distance = 0;
        if (script is not null && offered.script is not null && script != offered.script)
            distance += OtherScript;
        if (IsInSecondGroup != offered.IsInSecondGroup)
            distance += OtherGroupOfRegions;
        if (region != offered.region)
            distance += OtherRegion;
        if (!offered.HasUsualRegion)
            distance += NotTheUsualRegion;

        // Of the codes that this one starts with, the longest is the nearest.
        var isAncestor = $"{code}-".StartsWith(offered.code + "-", StringComparison.Ordinal);
        return distance + (isAncestor ? code.Length - offered.code.Length : NotAnAncestor);
    }

    // Browsers and Java still send the older codes.
    private static string CurrentName(string language) =>
        language switch
        {
            "in" => "id",
            "iw" => "he",
            "ji" => "yi",
            "mo" => "ro",
            "no" => "nb",
            "tl" => "fil",
            _ => language,
        };

    // Null for a language that is written in one script.
    private static string? LikelyScript(string language, string? region) =>
        (language, region) switch
        {
            ("zh", "TW" or "HK" or "MO") or ("yue", not "CN") => "Hant",
            ("zh" or "yue", _) => "Hans",
            ("sr", "ME" or "RO" or "TR") => "Latn",
            ("az", "IR" or "IQ") or ("uz", "AF") or ("pa", "PK") or ("kk", "CN" or "AF" or "IR" or "MN") => "Arab",
            ("mn", "CN") => "Mong",
            ("sd", "IN") or ("hi", _) => "Deva",
            ("sr" or "kk" or "mn", _) or ("az", "RU") => "Cyrl",
            ("az" or "uz" or "bs" or "ms" or "ff" or "ha" or "ku", _) => "Latn",
            ("pa", _) => "Guru",
            ("sd" or "ks", _) => "Arab",
            _ => null,
        };

    private static string LikelyRegion(string language, string? script) =>
        language switch
        {
            "zh" => script == "Hant" ? "TW" : "CN",
            "en" => "US",
            "pt" => "BR",
            "ar" => "EG",
            "bn" => "BD",
            "ca" => "ES",
            "da" => "DK",
            "el" => "GR",
            "fa" => "IR",
            "ko" => "KR",
            "ms" => "MY",
            "sq" => "AL",
            "sr" => "RS",
            "sv" => "SE",
            "sw" => "TZ",
            "ta" => "IN",
            "ur" => "PK",
            _ => language.ToUpperInvariant(),
        };
}

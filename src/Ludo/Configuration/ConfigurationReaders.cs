using System.Globalization;
using Microsoft.Extensions.Configuration;

namespace Ludo;

/// <summary>
/// Reads typed settings. A key that is missing or empty gives the default. A value of the wrong kind throws a
/// <see cref="LudoException"/> that names the key and the place where the value was written.
/// </summary>
public static class ConfigurationReaders
{
    /// <summary>Reads <c>true</c>, <c>yes</c>, <c>on</c> or <c>enabled</c>, or their opposites.</summary>
    public static bool GetFlag(this IConfiguration config, string key, bool defaultValue) =>
        config.GetText(key)?.ToLowerInvariant() switch
        {
            null => defaultValue,
            "true" or "yes" or "on" or "enabled" or "1" => true,
            "false" or "no" or "off" or "disabled" or "0" => false,
            _ => throw WrongType(config, key, "neither true nor false. Write true or false."),
        };

    /// <summary>Reads a whole number.</summary>
    public static int GetNumber(this IConfiguration config, string key, int defaultValue)
    {
        if (config.GetText(key) is not { } text)
            return defaultValue;
        if (int.TryParse(text, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out var number))
            return number;

        throw WrongType(config, key, "not a whole number. Write digits only, up to 2147483647.");
    }

    /// <summary>
    /// Reads a number of bytes. <c>kB</c>, <c>MB</c> and <c>GB</c> are powers of 1000; <c>k</c>, <c>M</c> and
    /// <c>GiB</c> of 1024.
    /// </summary>
    /// <returns>The bytes; <see cref="long.MaxValue"/> for -1, which is Play's way to say "no limit".</returns>
    public static long GetSize(this IConfiguration config, string key, long defaultValue) =>
        config.GetText(key) switch
        {
            null => defaultValue,
            "-1" => long.MaxValue,
            var text => Quantities.Size(text)
                ?? throw WrongType(config, key, "not a size. Write it like 4096, 100k or 30MB."),
        };

    /// <summary>Reads a duration such as <c>500ms</c>, <c>10mn</c>, <c>90 seconds</c> or <c>1h30mn</c>.</summary>
    /// <param name="config">The settings.</param>
    /// <param name="key">The key.</param>
    /// <param name="defaultValue">What a missing key gives.</param>
    /// <param name="bareUnit">
    /// The unit of a bare number, such as <c>"s"</c>. Without it only 0 may go without a unit, since the two Plays
    /// disagree.
    /// </param>
    public static TimeSpan GetDuration(
        this IConfiguration config,
        string key,
        TimeSpan defaultValue,
        string? bareUnit = null
    ) =>
        config.GetText(key) switch
        {
            null => defaultValue,
            "0" => TimeSpan.Zero,
            var text => Quantities.Duration(text.All(char.IsAsciiDigit) ? text + bareUnit : text)
                ?? throw WrongType(
                    config,
                    key,
                    "not a duration. Write a number and a unit, like 500ms, 30s, 10mn, 2h or 7d."
                ),
        };

    /// <summary>Reads <c>a,b</c> or <c>["a", "b"]</c>. A missing key is an empty list.</summary>
    public static IReadOnlyList<string> GetList(this IConfiguration config, string key)
    {
        // A plain value replaces a list from an earlier source, whose items are still there.
        if (Value(config, key) is not { } text)
            return Items(config, key);
        var words = (text is ['[', .. var inside, ']'] ? inside : text).Split(
            ',',
            StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries
        );
        return Array.ConvertAll(words, word => word is ['"', .. var quoted, '"'] ? quoted : word);
    }

    /// <summary>
    /// Creates the error for a value that its reader cannot use, at the place where the value was written.
    /// </summary>
    /// <param name="config">The settings.</param>
    /// <param name="key">The key.</param>
    /// <param name="description">The cause, then the fix, in whole sentences. The key's name is added.</param>
    public static LudoException Invalid(this IConfiguration config, string key, string description) =>
        Error(config, key, name => $"{name} is not valid: {description}");

    // Other providers, such as appsettings.json, know the key only by its colons.
    private static string? Value(IConfiguration config, string key) =>
        (config[key] ?? config[key.Replace('.', ':')])?.Trim();

    private static List<string> Items(IConfiguration config, string key) =>
        [
            .. config
                .GetSection(key.Replace('.', ':'))
                .GetChildren()
                .Where(item => item.Key.All(char.IsAsciiDigit))
                .Select(item => item.Value)
                .OfType<string>(),
        ];

    // A list where one value is wanted is spelt out, so that it is refused and not taken for a missing key.
    internal static string? GetText(this IConfiguration config, string key) =>
        Value(config, key) switch
        {
            null => Items(config, key) is [_, ..] items ? $"[{string.Join(", ", items)}]" : null,
            "" => null,
            var text => text,
        };

    private static LudoException WrongType(IConfiguration config, string key, string reason) =>
        Error(config, key, name =>
            ConfKeys.IsSecret(key) ? $"{name} is {reason}" : $"{name} is '{config.GetText(key)}', which is {reason}"
        );

    private static LudoException Error(IConfiguration config, string key, Func<string, string> describe)
    {
        var (written, at) = ConfProvider.Origin(config, key)
            ?? (config is IConfigurationSection section ? $"{section.Path}.{key}" : key, default);
        return at.Error(ConfDiagnostics.InvalidValue, describe(at.Name(written)));
    }
}

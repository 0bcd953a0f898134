using System.Globalization;
using Microsoft.Extensions.Configuration;

namespace Ludo.Configuration;

/// <summary>
/// A conf key with its type, default, check and help. List it in <see cref="IDeclaresSettings.Settings"/>.
/// </summary>
/// <remarks>
/// A declared key gets a warning when it is misspelt, and <c>ludo check</c> checks its value. A part of the key that is
/// written in capitals, as in <c>cron.NAME</c>, stands for any name.
/// </remarks>
public abstract class Setting
{
    private protected Setting(string key, string type, string defaultText, string help)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(key);
        Key = key;
        Type = type;
        DefaultText = defaultText;
        Help = help;
    }

    /// <summary>The key, with dots.</summary>
    public string Key { get; }

    /// <summary>
    /// The kind of value: <c>text</c>, <c>flag</c>, <c>number</c>, <c>size</c>, <c>duration</c> or <c>list</c>.
    /// </summary>
    public string Type { get; }

    /// <summary>The default, for people to read. It is empty if there is none.</summary>
    public string DefaultText { get; private protected set; }

    /// <summary>One line that says what the setting does.</summary>
    public string Help { get; }

    /// <summary>Other keys that set the same thing.</summary>
    public IReadOnlyList<string> Aliases { get; private protected set; } = [];

    /// <summary>The key whose earlier value this one cancels.</summary>
    internal string? Replaced { get; private protected set; }

    /// <summary>Declares any text. A missing or empty key reads as null.</summary>
    public static Setting<string?> Text(string key, string help) =>
        new(key, "text", null, "", help, static (config, key, _) => config.GetText(key));

    /// <summary>Declares any text, with a default.</summary>
    public static Setting<string> Text(string key, string defaultValue, string help) =>
        new(key, "text", defaultValue, defaultValue, help, static (config, key, fallback) =>
            config.GetText(key) ?? fallback
        );

    /// <summary>Declares a value for <see cref="ConfigurationReaders.GetFlag"/>.</summary>
    public static Setting<bool> Flag(string key, bool defaultValue, string help) =>
        new(key, "flag", defaultValue, defaultValue ? "true" : "false", help, ConfigurationReaders.GetFlag);

    /// <summary>Declares a whole number.</summary>
    public static Setting<int> Number(string key, int defaultValue, string help) =>
        new(
            key,
            "number",
            defaultValue,
            defaultValue.ToString(CultureInfo.InvariantCulture),
            help,
            ConfigurationReaders.GetNumber
        );

    /// <summary>Declares a number of bytes. The default is written as in the conf, such as <c>30MB</c>.</summary>
    /// <exception cref="ArgumentException">The default is not a size.</exception>
    public static Setting<long> Size(string key, string defaultValue, string help)
    {
        var bytes = Quantities.Size(defaultValue)
            ?? throw new ArgumentException(
                $"The default of {key} is not a size. Write it like 4096 or 30MB.",
                nameof(defaultValue)
            );
        return new(key, "size", bytes, defaultValue, help, ConfigurationReaders.GetSize);
    }

    /// <summary>Declares a duration. The default is written as in the conf, such as <c>30s</c>.</summary>
    /// <exception cref="ArgumentException">The default is not a duration.</exception>
    public static Setting<TimeSpan> Duration(string key, string defaultValue, string help)
    {
        var length = Quantities.Duration(defaultValue)
            ?? throw new ArgumentException(
                $"The default of {key} is not a duration. Write it like 500ms or 30s.",
                nameof(defaultValue)
            );
        return new(key, "duration", length, defaultValue, help, static (config, key, fallback) =>
            config.GetDuration(key, fallback)
        );
    }

    /// <summary>Declares a list of texts. A missing key reads as an empty list.</summary>
    public static Setting<IReadOnlyList<string>> List(string key, string help) =>
        new(key, "list", [], "", help, static (config, key, _) => config.GetList(key));

    /// <exception cref="LudoException">The value is wrong.</exception>
    internal abstract void Check(IConfiguration config);
}

using Microsoft.Extensions.Configuration;

namespace Ludo.Configuration;

/// <summary>
/// A declared setting whose values are of one type. It never changes: each refinement gives a new one.
/// </summary>
/// <typeparam name="T">What <see cref="Read(IConfiguration)"/> gives.</typeparam>
public sealed class Setting<T> : Setting
{
    private Func<IConfiguration, string, T, T> read;

    internal Setting(
        string key,
        string type,
        T defaultValue,
        string defaultText,
        string help,
        Func<IConfiguration, string, T, T> read
    )
        : base(key, type, defaultText, help)
    {
        Default = defaultValue;
        this.read = read;
    }

    /// <summary>What a missing or empty key gives.</summary>
    public T Default { get; }

    /// <summary>Reads the value.</summary>
    /// <exception cref="LudoException">
    /// It is of the wrong type or fails a check. The error names the file and line.
    /// </exception>
    public T Read(IConfiguration config) => read(config, Key, Default);

    /// <summary>Reads the value, with a default that depends on other settings or on the mode.</summary>
    /// <exception cref="LudoException">
    /// It is of the wrong type or fails a check. The error names the file and line.
    /// </exception>
    public T Read(IConfiguration config, T defaultValue) => read(config, Key, defaultValue);

    /// <summary>Adds a check, which the default must pass too.</summary>
    /// <param name="isValid">Whether a value is allowed.</param>
    /// <param name="requirement">What to tell the user otherwise, in whole sentences.</param>
    public Setting<T> Must(Func<T, bool> isValid, string requirement)
    {
        var copy = Copy();
        copy.read = (config, key, fallback) =>
        {
            var value = read(config, key, fallback);
            return isValid(value) ? value : throw config.Invalid(key, requirement);
        };
        return copy;
    }

    /// <summary>
    /// Adds other keys that set the same thing, such as an older name. The later line wins, whichever it uses.
    /// </summary>
    public Setting<T> WithAliases(params string[] keys)
    {
        var copy = Copy();
        copy.Aliases = [.. Aliases, .. keys];
        return copy;
    }

    /// <summary>Describes a default that is not one value, such as "on, but off in dev".</summary>
    public Setting<T> WithDefaultText(string text)
    {
        var copy = Copy();
        copy.DefaultText = text;
        return copy;
    }

    /// <summary>
    /// Makes a value for this key cancel an earlier one for another, as <c>%test.db=mem</c> cancels <c>db.url</c>.
    /// </summary>
    /// <param name="key">The other key. It may repeat a part in capitals of this one.</param>
    public Setting<T> Replaces(string key)
    {
        var copy = Copy();
        copy.Replaced = key;
        return copy;
    }

    internal override void Check(IConfiguration config) => Read(config);

    private Setting<T> Copy() => (Setting<T>)MemberwiseClone();
}

using System.Text.RegularExpressions;
using Ludo.Configuration;
using Microsoft.Extensions.Configuration;

namespace Ludo.Data.Dialects;

/// <summary>The settings of one database.</summary>
public sealed partial class DatabaseSettings
{
    internal DatabaseSettings(
        string name,
        string url,
        string? urlKey,
        IConfiguration config,
        LudoEnvironment environment
    )
    {
        Name = name;
        Url = url;
        UrlKey = urlKey;
        Config = config;
        Environment = environment;
    }

    /// <summary>The database's name, in lower case.</summary>
    public string Name { get; }

    /// <summary>Its URL or connection string. It may hold a password, so keep it out of messages.</summary>
    public string Url { get; }

    /// <summary>The application's conf.</summary>
    public IConfiguration Config { get; }

    /// <summary>The application's folder and mode.</summary>
    public LudoEnvironment Environment { get; }

    /// <summary>Whether a test asks for a new, empty database in place of the one that the URL names.</summary>
    /// <remarks>The dialect must then create one whose <see cref="Database.IsTemporary"/> is true.</remarks>
    public bool NeedsTemporaryDatabase => Environment.Mode == LudoMode.Test && DataSettings.FreshDatabases.Read(Config);

    /// <summary>The key that holds the URL, or null for a database that a package created for itself.</summary>
    internal string? UrlKey { get; }

    /// <summary>The conf key of one of this database's settings, such as <c>db.billing.user</c>.</summary>
    /// <param name="spellings">The setting's names, such as <c>user</c>. The first that has a value wins.</param>
    public string GetKey(params string[] spellings)
    {
        string[] prefixes = Name == Databases.Default ? ["db", "db.default"] : [$"db.{Name}"];
        var keys = prefixes.SelectMany(prefix => spellings.Select(spelling => $"{prefix}.{spelling}")).ToList();
        return keys.Find(key => Value(Config, key) is not null) ?? keys[0];
    }

    /// <summary>The value of the key that <see cref="GetKey"/> finds, or null if it is not set.</summary>
    public string? GetValue(params string[] spellings) => Value(Config, GetKey(spellings));

    /// <summary>Reads this database's <c>pool</c> keys. The arguments apply where the conf has none.</summary>
    /// <param name="maxSize">What the URL asks for, or null for Ludo's default.</param>
    /// <param name="minSize">What the URL asks for, or the driver's default.</param>
    /// <param name="timeout">What the URL asks for, or the driver's default.</param>
    /// <exception cref="LudoException">A value is out of range.</exception>
    public PoolSettings ReadPool(int? maxSize, int minSize, TimeSpan timeout)
    {
        var maxKey = GetKey("pool.maxSize", "hikaricp.maximumPoolSize");
        var minKey = GetKey("pool.minSize", "hikaricp.minimumIdle");
        var max = Config.GetNumber(maxKey, maxSize ?? DataSettings.MaxPoolSize.Default);
        var min = Config.GetNumber(minKey, minSize);
        if (max < 1)
            throw Config.Invalid(maxKey, "A pool needs a connection. Write 1 or more.");
        if (min < 0 || min > max)
            throw Config.Invalid(minKey, $"Write a number from 0 to the pool's largest size, {max}.");
        return new PoolSettings(max, min, Config.GetDuration(GetKey("pool.timeout"), timeout, bareUnit: "ms"));
    }

    /// <summary>Creates the error for a wrong URL, at the line of the conf that sets it.</summary>
    /// <param name="description">What is wrong, and how to fix it.</param>
    public LudoException Invalid(string description) =>
        UrlKey is null
            ? new LudoException(
                DataDiagnostics.Unreachable,
                $"The URL of the database '{Name}' is wrong. {description}"
            )
            : Config.Invalid(UrlKey, description);

    /// <summary>The settings of every database in the conf.</summary>
    internal static IEnumerable<DatabaseSettings> Read(
        IConfiguration config,
        LudoEnvironment environment,
        IReadOnlyList<Dialect> dialects
    )
    {
        var names = config.GetSection("db").GetChildren().Select(child => child.Key.ToLowerInvariant());
        foreach (var name in names.Prepend(Databases.Default).Distinct())
        {
            if (FindUrlKey(name, config, dialects) is not { } key)
                continue;
            yield return new DatabaseSettings(name, Unquote(Value(config, key)!), key, config, environment);
        }
    }

    /// <summary>The key of an evolutions setting: this database's own, or else the one for all databases.</summary>
    internal string EvolutionsKey(Setting setting)
    {
        var own = setting.Key.Insert("evolutions.".Length, $"db.{Name}.");
        return Array.Find([own, "ludo." + own], key => Value(Config, key) is not null) ?? setting.Key;
    }

    private static string? FindUrlKey(string name, IConfiguration config, IReadOnlyList<Dialect> dialects)
    {
        if (name == Databases.Default)
            return Array.Find(["db.url", "db.default", "db"], key => Value(config, key) is not null);
        if (Value(config, $"db.{name}.url") is not null)
            return $"db.{name}.url";

        // db.NAME alone may be any other setting, such as db.user.
        if (name is "url" or "user" or "username" or "pass" or "password")
            return null;
        var value = Unquote(Value(config, $"db.{name}") ?? "");
        if (!WordOrPlainUrl().IsMatch(value))
            return null;
        var isDatabase = dialects.Any(dialect => dialect.Recognizes(value)) || MissingDialects.Recognize(value);
        return isDatabase ? $"db.{name}" : null;
    }

    private static string Unquote(string value) => value is ['"', .. var inside, '"'] ? inside : value;

    private static string? Value(IConfiguration config, string key) =>
        (config[key] ?? config[key.Replace('.', ':')])?.Trim() is { Length: > 0 } text ? text : null;

    [GeneratedRegex("^(?!jdbc:)[a-z][a-z0-9+]*(:|$)", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex WordOrPlainUrl();
}

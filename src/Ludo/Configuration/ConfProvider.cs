using System.Globalization;
using Microsoft.Extensions.Configuration;

namespace Ludo;

/// <summary>Hands an application's settings to <see cref="IConfiguration"/>.</summary>
internal sealed class ConfSource(IReadOnlyList<ConfEntry> settings, SettingCatalog catalog) : IConfigurationSource
{
    public IConfigurationProvider Build(IConfigurationBuilder builder) => new ConfProvider(settings, catalog);

    /// <summary>
    /// The same settings but the one whose value is at a place in a file; null if there is no such setting.
    /// </summary>
    public ConfSource? WithoutValueAt(ConfLocation place)
    {
        var rest = settings.Where(setting => setting.ValueAt != place).ToList();
        return rest.Count < settings.Count ? new ConfSource(rest, catalog) : null;
    }
}

/// <summary>
/// Settings in which a dot and a colon are the same separator, so that both Play's keys and .NET's sections work.
/// </summary>
internal sealed class ConfProvider : ConfigurationProvider
{
    // Asking for "key NUL value" gives where that value was written. Unlike a cast to this class, that works through a
    // section, and finds nothing when another provider has replaced the value.
    private const char OriginMark = '\0';

    private readonly SettingCatalog catalog;
    private readonly Dictionary<string, ConfEntry> settings = new(StringComparer.OrdinalIgnoreCase);
    private readonly Dictionary<string, HashSet<string>> children = new(StringComparer.OrdinalIgnoreCase);

    public ConfProvider(IEnumerable<ConfEntry> all, SettingCatalog catalog)
    {
        this.catalog = catalog;
        foreach (var setting in all)
            Add(setting);
    }

    /// <summary>The key as the user spelt it and the place of its value, if it came from Ludo's own sources.</summary>
    public static (string Key, ConfLocation At)? Origin(IConfiguration config, string key)
    {
        var origin = config[$"{key}{OriginMark}{config[key]}"];
        if (origin?.Split(OriginMark) is not [var written, var source, var line, var column])
            return null;

        var lineNumber = int.Parse(line, CultureInfo.InvariantCulture);
        var columnNumber = int.Parse(column, CultureInfo.InvariantCulture);
        return (written, new ConfLocation(source, lineNumber, columnNumber));
    }

    public override bool TryGet(string key, out string? value)
    {
        var mark = key.IndexOf(OriginMark);
        value = null;
        if (!settings.TryGetValue(catalog.Canonical(mark < 0 ? key : key[..mark]), out var setting))
            return false;
        if (mark < 0)
            value = setting.Value;
        else if (key[(mark + 1)..] != (setting.Value ?? ""))
            return false;
        else
            value = FormattableString.Invariant(
                $"{setting.Key}\0{setting.ValueAt.Source}\0{setting.ValueAt.Line}\0{setting.ValueAt.Column}"
            );
        return true;
    }

    public override void Set(string key, string? value) =>
        Add(new ConfEntry(ConfKeys.Split(key), value, new ConfLocation("in code"), new ConfLocation("in code")));

    public override IEnumerable<string> GetChildKeys(IEnumerable<string> earlierKeys, string? parentPath) =>
        earlierKeys
            .Concat(children.GetValueOrDefault(parentPath is null ? "" : catalog.Canonical(parentPath) + ".") ?? [])
            .Order(ConfigurationKeyComparer.Instance);

    private void Add(ConfEntry setting)
    {
        settings[catalog.Canonical(setting.Key)] = setting;
        var parent = "";
        foreach (var section in catalog.Sections(setting.Path).Take(ConfContext.MaxDepth + 1))
        {
            if (!children.TryGetValue(parent, out var names))
                children[parent] = names = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
            if (section.Length > 0)
                names.Add(section);
            parent += section.Replace(':', '.') + ".";
        }

        // An item goes under the list's own name, which may differ from the written one.
        foreach (var item in setting.Items ?? [])
            Add(item with { Path = [.. catalog.Sections(setting.Path), .. item.Path.Skip(setting.Path.Count)] });
    }
}

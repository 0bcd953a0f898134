using System.Collections;

namespace Ludo;

/// <summary>The settings that come from the environment and the command line.</summary>
internal sealed class ExternalSettings
{
    private const string Prefix = "LUDO_";
    private static readonly ConfLocation CommandLinePlace = new("on the command line");

    private readonly IReadOnlyDictionary<string, string> variables;
    private readonly SettingCatalog catalog;
    private readonly List<ConfEntry> arguments = [];
    private readonly Dictionary<string, string> byVariableName = [];

    public ExternalSettings(
        IReadOnlyList<string> args,
        IReadOnlyDictionary<string, string> variables,
        SettingCatalog? catalog = null
    )
    {
        this.variables = variables;
        this.catalog = catalog ?? SettingCatalog.Core;
        for (var i = 0; i < args.Count; i++)
        {
            if (args[i] is not (['-', '-', _, ..] or ['-', 'D', _, ..]))
                continue;
            var parts = args[i][2..].Split('=', 2);
            var key = parts[0];
            var value = "true";
            if (parts.Length == 2)
            {
                value = parts[1];
            }
            else if (key is ['%', .. var id])
            {
                key = "id";
                value = id;
            }
            else if (i + 1 < args.Count && !args[i + 1].StartsWith("--", StringComparison.Ordinal))
            {
                i++;
                value = args[i];
            }
            if (key.Length > 0)
                arguments.Add(new ConfEntry(ConfKeys.Split(key), value, CommandLinePlace, CommandLinePlace));
        }

        foreach (var name in variables.Keys.Where(IsOurs))
            byVariableName[VariableName(name[Prefix.Length..])] = variables[name];
        foreach (var argument in arguments)
            byVariableName[VariableName(this.catalog.Canonical(argument.Key))] = argument.Value!;
    }

    /// <summary>This process's environment.</summary>
    public static Dictionary<string, string> ProcessVariables()
    {
        var all = new Dictionary<string, string>(
            OperatingSystem.IsWindows() ? StringComparer.OrdinalIgnoreCase : StringComparer.Ordinal
        );
        foreach (DictionaryEntry entry in Environment.GetEnvironmentVariables())
            all[(string)entry.Key] = (string?)entry.Value ?? "";
        return all;
    }

    /// <summary>The value that replaces whatever a file says for a key.</summary>
    public string? Override(string key) => byVariableName.GetValueOrDefault(VariableName(catalog.Canonical(key)));

    /// <summary>
    /// A command-line value, which stands for Java's system property, or else an environment variable.
    /// </summary>
    public string? Variable(string name) =>
        arguments.FindLast(argument => argument.Key == name)?.Value ?? variables.GetValueOrDefault(name);

    /// <summary>The environment's settings, then the command line's.</summary>
    /// <param name="fromFiles">
    /// Tells which key a variable means, since a variable's name cannot show a hyphen or letter case.
    /// </param>
    public IEnumerable<ConfEntry> Over(IEnumerable<ConfEntry> fromFiles)
    {
        var paths = new Dictionary<string, IReadOnlyList<string>>();
        var known = catalog.Spellings.Select(ConfKeys.Split).ToList();
        foreach (var path in known.Where(path => path[0] == "ludo"))
            paths[VariableName(string.Join('.', path[1..]))] = path;
        foreach (var path in fromFiles.Select(setting => setting.Path).Concat(known))
            paths[VariableName(string.Join('.', path))] = path;

        var environment =
            from variable in variables.Keys.Where(IsOurs).Order(StringComparer.Ordinal)
            let name = variable[Prefix.Length..]
            let place = new ConfLocation($"by the variable {variable}")
            select new ConfEntry(
                paths.GetValueOrDefault(VariableName(name)) ?? name.ToLowerInvariant().Split('_'),
                variables[variable],
                place,
                place
            );
        return environment.Concat(arguments);
    }

    private static bool IsOurs(string variable) =>
        variable.Length > Prefix.Length && variable.StartsWith(Prefix, StringComparison.OrdinalIgnoreCase);

    private static string VariableName(string key) =>
        string.Concat(key.Select(c => char.IsLetterOrDigit(c) ? char.ToUpperInvariant(c) : '_'));
}

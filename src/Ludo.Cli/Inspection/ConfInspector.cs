using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace Ludo.Cli;

internal sealed partial class ConfInspector : IInspector
{
    private const string Mask = "********";

    public string Names => "*.conf, *.properties";

    /// <summary>A file's settings as they are written. Only bad syntax or an exceeded limit is an error.</summary>
    public static (List<ConfEntry> Settings, List<string> Warnings) Read(string path, string rootPath)
    {
        var context = new ConfContext(
            rootPath,
            id: null,
            new ExternalSettings([], ExternalSettings.ProcessVariables())
        );
        return (context.Read(context.Open(rootPath, path, default)!), context.Warnings);
    }

    // Such as application.conf.example too.
    public bool Reads(string fileName) =>
        fileName.Split('.').Skip(1).Any(part => part is "conf" or "properties" or "hocon");

    public (IReadOnlyList<JsonObject> Entries, IReadOnlyList<string> Warnings) Inspect(string path)
    {
        var (settings, warnings) = Read(path, Environment.CurrentDirectory);
        var failures = settings
            .Select(setting => setting.Failure)
            .OfType<LudoException>()
            .Select(failure =>
                LudoException.Format(
                    "warning",
                    failure.Id,
                    failure.Description,
                    failure.File,
                    failure.Line,
                    failure.Column
                )
            );
        return (
            settings.ConvertAll(setting => new JsonObject { ["key"] = KeyOf(setting), ["value"] = ValueOf(setting) }),
            [.. warnings, .. failures]
        );
    }

    private static string KeyOf(ConfEntry setting) =>
        string.Join('.', setting.Path.Select(part => part.Contains('.') ? $"\"{part}\"" : part));

    private static JsonNode? ValueOf(ConfEntry setting)
    {
        if (setting.Items is { } items)
            return new JsonArray([.. Children(items, setting.Path.Count).Select(item => item.Value)]);
        if (setting.Value is not { Length: > 0 } value)
            return setting.Value;
        return ConfKeys.IsSecret(string.Join('.', setting.Path.Where(part => !part.All(char.IsAsciiDigit))))
            ? Mask
            : PasswordInUrl().Replace(value, Mask);
    }

    // Puts the leaves under a list back together as the values and objects that they came from.
    private static IEnumerable<KeyValuePair<string, JsonNode?>> Children(IEnumerable<ConfEntry> leaves, int depth) =>
        leaves
            .GroupBy(leaf => leaf.Path[depth])
            .Select(child =>
                KeyValuePair.Create(
                    child.Key,
                    child.First().Path.Count == depth + 1
                        ? ValueOf(child.First())
                        : new JsonObject(Children(child, depth + 1))
                )
            );

    [GeneratedRegex(
        @"(?<=://[^/:@\s]{0,256}:)[^\s/]{1,256}(?=@)|(?<=\b(password|pwd)=)[^;&\s""]+",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex PasswordInUrl();
}

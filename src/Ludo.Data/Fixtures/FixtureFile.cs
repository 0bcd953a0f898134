using System.Text.RegularExpressions;
using YamlDotNet.Core;
using YamlDotNet.RepresentationModel;

namespace Ludo.Data;

/// <summary>One <c>Model(label):</c> of a file, with its values.</summary>
internal sealed record FixtureEntry(FixtureFile File, YamlNode Key, string Model, string Label, YamlNode Values);

/// <summary>A fixture file, parsed as YAML.</summary>
/// <param name="Root">The application's folder.</param>
/// <param name="Path">Its path from there.</param>
internal sealed partial record FixtureFile(string Root, string Path)
{
    /// <summary>The warnings about this file and the files that it includes.</summary>
    public HashSet<string> Warnings { get; } = [];

    public static FixtureFile Find(string root, string name)
    {
        string[] folders = ["conf", "test", ""];
        if (Locate(root, folders, name) is { } path)
            return new FixtureFile(root, path);
        var others = folders
            .Select(folder => System.IO.Path.Combine(root, folder))
            .Where(Directory.Exists)
            .SelectMany(folder => Directory.GetFiles(folder, "*.y*ml"))
            .Select(file => System.IO.Path.GetFileName(file));
        throw new LudoException(
            DataDiagnostics.NoFixtures,
            $"There is no fixture file '{name}'. " + Suggestions.DidYouMean(name, others, "Put it in conf or test.")
        );
    }

    public static bool IsNull(YamlNode node) =>
        node is YamlScalarNode { Style: ScalarStyle.Plain, Value: null or "" or "~" or "null" or "Null" or "NULL" };

    public List<FixtureEntry> Entries()
    {
        List<FixtureEntry> entries = [];
        foreach (var document in YamlText.Documents(Read(Path), Path))
        {
            if (IsNull(document.RootNode))
                continue;
            if (document.RootNode is not YamlMappingNode mapping)
                throw NotAnEntry(document.RootNode);
            entries.AddRange(mapping.Children.Select(entry => ReadEntry(entry.Key, entry.Value)));
        }

        return entries;
    }

    /// <summary>A scalar's text, in which Play's <c>&lt;&lt;&lt; {path}</c> stands for that of a file.</summary>
    public string Text(YamlScalarNode scalar)
    {
        var inclusion = Inclusion().Match(scalar.Value!);
        if (!inclusion.Success)
            return scalar.Value!;

        var name = inclusion.Groups[1].Value.Trim();
        if (Locate(Root, [System.IO.Path.GetDirectoryName(Path)!, ""], name) is { } path)
            return Read(path);
        throw Error(
            scalar,
            $"There is no file '{name}'. Give its path from this file's folder or from the application's."
        );
    }

    public LudoException Error(YamlNode at, string description, string id = DataDiagnostics.BadFixture) =>
        new(id, description, Path, (int)at.Start.Line, (int)at.Start.Column);

    private static string? Locate(string root, string[] folders, string name) =>
        folders
            .Select(folder => System.IO.Path.Combine(folder, name).Replace('\\', '/'))
            .FirstOrDefault(path => File.Exists(System.IO.Path.Combine(root, path)));

    private FixtureEntry ReadEntry(YamlNode key, YamlNode values)
    {
        var match = EntryKey().Match((key as YamlScalarNode)?.Value ?? "");
        if (!match.Success)
            throw NotAnEntry(key);
        return new FixtureEntry(this, key, match.Groups["model"].Value, match.Groups["label"].Value.Trim(), values);
    }

    private string Read(string path)
    {
        var bytes = File.ReadAllBytes(System.IO.Path.Combine(Root, path));
        if (DataDiagnostics.GuessedEncoding(bytes, path) is { } guess)
            Warnings.Add(guess.AsWarning());
        return TextDecoding.Decode(bytes);
    }

    private LudoException NotAnEntry(YamlNode at) =>
        Error(
            at,
            "An entry starts with a model and a label. Write it like 'Author(ada):', with its values indented below."
        );

    // A package's name before the model, as in models.Author, is ignored.
    [GeneratedRegex(@"^(\w+\.)*(?<model>\w+)\s*\((?<label>[^()]+)\)$")]
    private static partial Regex EntryKey();

    [GeneratedRegex(@"^<<<\s*\{([^{}]+)\}\s*$")]
    private static partial Regex Inclusion();
}

using System.Text.RegularExpressions;
using YamlDotNet.Core;
using YamlDotNet.Core.Events;
using YamlDotNet.RepresentationModel;

namespace Ludo.Cli;

/// <summary>
/// The shapes of YAML that <c>conf/dependencies.yml</c> is made of. A node of another shape is an error at its place.
/// </summary>
internal static partial class Yaml
{
    private const int MaxDepth = 32;

    public static YamlNode? Load(string text)
    {
        // YAML forbids indenting with tabs, which editors do all the same. A no-break space comes with text that is
        // copied from a page.
        text = Indentation()
            .Replace(text.Replace('\u00A0', ' '), blanks =>
                blanks.Value.Replace("\t", "    ", StringComparison.Ordinal)
            );
        var parser = new Parser(new StringReader(text));
        try
        {
            for (var depth = 0; parser.MoveNext(); )
            {
                depth += parser.Current!.NestingIncrease;
                if (depth > MaxDepth || parser.Current is AnchorAlias)
                    throw new YamlException(
                        parser.Current.Start,
                        parser.Current.End,
                        $"It has an alias, or is nested over {MaxDepth} deep"
                    );
            }

            var stream = new YamlStream();
            stream.Load(new StringReader(text));
            if (stream.Documents.Count > 1)
                throw Error(stream.Documents[1].RootNode, "A second document starts here. Remove the --- line.");

            return stream.Documents.FirstOrDefault()?.RootNode;
        }
        catch (Exception failure) when (failure is YamlException or InvalidOperationException or ArgumentException)
        {
            var at = (failure as YamlException)?.Start ?? parser.Current?.End ?? Mark.Empty;
            throw new LudoException(
                CliDiagnostics.BadDependencies,
                $"This YAML cannot be read. {failure.Message.TrimEnd('.')}. "
                    + "Check the indentation, and quote a value that starts with * or [.",
                DependenciesFile.Name,
                (int)at.Line,
                (int)at.Column
            );
        }
    }

    public static ConfLocation At(YamlNode node) =>
        new(DependenciesFile.Name, (int)node.Start.Line, (int)node.Start.Column);

    public static LudoException Error(YamlNode at, string description) =>
        At(at).Error(CliDiagnostics.BadDependencies, description);

    public static string Text(YamlNode node) =>
        (node as YamlScalarNode)?.Value?.Trim()
        ?? throw Error(node, "One value is expected here, not a list or a map.");

    public static bool Flag(YamlNode? node, bool defaultValue)
    {
        if (node is null)
            return defaultValue;

        return Text(node).ToLowerInvariant() switch
        {
            "true" or "yes" or "on" => true,
            "false" or "no" or "off" => false,
            var other => throw Error(node, $"'{other}' is neither true nor false. Write one of them."),
        };
    }

    /// <summary>One value stands for a list of it.</summary>
    public static List<YamlNode> List(YamlNode? node) =>
        node switch
        {
            null or YamlScalarNode { Value: null or "" } => [],
            YamlSequenceNode items => [.. items],
            YamlScalarNode => [node],
            _ => throw Error(node, "A list is expected here. Start each of its lines with a dash."),
        };

    /// <summary>
    /// <c>- head</c>, or <c>- head:</c> with options below it. As in Play's own files, they may be level with the head.
    /// </summary>
    public static (YamlNode Head, YamlNode? Options) Entry(YamlNode node)
    {
        if (node is not YamlMappingNode { Children: [var (head, body), ..] children })
            return (node, null);
        if (children.Count == 1)
            return (head, body);
        if (body is not YamlScalarNode { Value: null or "" })
            throw TwoEntriesInOne(node);

        return (head, new YamlMappingNode(children.Skip(1)));
    }

    public static Dictionary<string, YamlNode> Options(YamlNode? node, params string[] known) =>
        node switch
        {
            null or YamlScalarNode { Value: null or "" } => [],
            YamlMappingNode map => map
                .Children.GroupBy(pair => NameOf(pair.Key, known), pair => pair.Value)
                .ToDictionary(
                    same => same.Key,
                    same =>
                        same.Count() == 1
                            ? same.First()
                            : throw Error(same.Last(), $"'{same.Key}' is there twice. Keep one.")
                ),
            _ => throw Error(
                node,
                $"Lines such as '{known[0]}:' are expected here. "
                    + "Put a blank after a key's colon, and no colon in front of a version."
            ),
        };

    private static LudoException TwoEntriesInOne(YamlNode node) =>
        Error(node, "Two entries are under one dash. Give each its own.");

    private static string NameOf(YamlNode key, string[] known) =>
        Array.Find(known, name => name.Equals(Text(key), StringComparison.OrdinalIgnoreCase))
        ?? throw Error(
            key,
            $"'{Text(key)}' has no meaning here. "
                + Suggestions.DidYouMean(Text(key), known, $"Write one of: {string.Join(", ", known)}.")
        );

    // A multiline ^ would take quadratic time on a long line.
    [GeneratedRegex(@"(?<![^\r\n])[ \t]+")]
    private static partial Regex Indentation();
}

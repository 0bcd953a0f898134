using YamlDotNet.Core;
using YamlDotNet.RepresentationModel;

namespace Ludo.Data;

/// <summary>Applies YAML's merge key, as in <c>&lt;&lt;: *base</c> and <c>&lt;&lt;: [*one, *other]</c>.</summary>
/// <param name="file">The file, for errors.</param>
/// <param name="isSameKey">Whether two spellings name one member.</param>
internal sealed class YamlMerge(FixtureFile file, Func<string, string?, bool> isSameKey)
{
    private const int MaxDepth = 32;

    // A map that was merged before has nothing to add, which also ends a circle.
    private readonly HashSet<YamlNode> merged = new(ReferenceEqualityComparer.Instance);

    /// <summary>The map's own pairs, then the merged ones whose keys no earlier pair has.</summary>
    public List<KeyValuePair<YamlNode, YamlNode>> Expand(YamlMappingNode mapping) => Expand(mapping, depth: 0);

    private static bool IsMergeKey(YamlNode key) => key is YamlScalarNode { Style: ScalarStyle.Plain, Value: "<<" };

    private static string NameOf(YamlNode key) => (key as YamlScalarNode)?.Value ?? "";

    private List<KeyValuePair<YamlNode, YamlNode>> Expand(YamlMappingNode mapping, int depth)
    {
        if (!merged.Add(mapping))
            return [];

        var pairs = mapping.Children.Where(pair => !IsMergeKey(pair.Key)).ToList();
        foreach (var (key, value) in mapping.Children.Where(pair => IsMergeKey(pair.Key)))
        {
            if (depth == MaxDepth)
                throw file.Error(
                    key,
                    $"Entries are merged more than {MaxDepth} deep. Merge from one that is nearer the first."
                );
            foreach (var source in value is YamlSequenceNode list ? list.Children : [value])
            {
                if (source is not YamlMappingNode other)
                    throw file.Error(
                        key,
                        "'<<' takes the alias of an entry. Mark that with &name, and write '<<: *name'."
                    );
                var inherited = Expand(other, depth + 1);
                pairs.AddRange(
                    inherited.FindAll(pair => !pairs.Exists(own => isSameKey(NameOf(own.Key), NameOf(pair.Key))))
                );
            }
        }

        return pairs;
    }
}

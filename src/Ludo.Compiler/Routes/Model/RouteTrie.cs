namespace Ludo.Compiler;

/// <summary>
/// Routes arranged by segment, so that finding those that match a path does not depend on how many there are.
/// </summary>
internal sealed class RouteTrie
{
    /// <summary>The key in <see cref="Values"/> of a segment that takes any text.</summary>
    public const string AnyText = "";

    private int nodes;

    /// <summary>
    /// Its place in the order in which the nodes were made, which a route at the end of the file leaves as it is.
    /// </summary>
    public int Number { get; private set; }

    public Dictionary<string, RouteTrie> Literals { get; } = new(StringComparer.Ordinal);

    /// <summary>The literals that ignore case, in lower case.</summary>
    public Dictionary<string, RouteTrie> IgnoreCaseLiterals { get; } = new(StringComparer.Ordinal);

    /// <summary>The segments with captures, by pattern.</summary>
    public Dictionary<string, RouteTrie> Values { get; } = new(StringComparer.Ordinal);

    /// <summary>The patterns for all the rest of the path. Their nodes have only <see cref="Ends"/>.</summary>
    public Dictionary<string, RouteTrie> Tails { get; } = new(StringComparer.Ordinal);

    /// <summary>The routes whose path ends here, in order.</summary>
    public List<RouteModel> Ends { get; } = [];

    /// <summary>The earliest route at or below this node.</summary>
    public int First { get; private set; } = int.MaxValue;

    /// <summary>The segments of a path, and of its form with the optional slash.</summary>
    public static IEnumerable<List<Segment>> Forms(PathSyntax path)
    {
        var segments = path.Segments();
        yield return segments;
        if (path.OptionalSlash && !segments[^1].IsTail)
            yield return [.. segments, new Segment([])];
    }

    public void Add(RouteModel route)
    {
        foreach (var form in Forms(route.Path))
        {
            var node = this;
            foreach (var segment in form)
            {
                var children = node.ChildrenLike(segment);
                var key = segment.Literal ?? KeyOf(segment);
                if (!children.TryGetValue(key, out var child))
                {
                    child = new RouteTrie { Number = nodes++ };
                    children[key] = child;
                }

                node = child;
                node.First = Math.Min(node.First, route.Index);
            }

            node.Ends.Add(route);
        }
    }

    /// <summary>The key of a segment with captures.</summary>
    public static string KeyOf(Segment segment) =>
        segment.Pattern switch
        {
            null => AnyText,
            "" => "()",
            var pattern => pattern,
        };

    private Dictionary<string, RouteTrie> ChildrenLike(Segment segment)
    {
        if (segment.Literal is not null)
            return segment.IgnoreCase ? IgnoreCaseLiterals : Literals;

        return segment.IsTail ? Tails : Values;
    }
}

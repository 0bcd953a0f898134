namespace Ludo.Compiler;

/// <summary>Writes the matcher: a method for each node of the trie, which switches on one segment.</summary>
internal sealed class MatcherEmitter
{
    public const string Instance = "global::LudoGenerated.Router.Instance";

    private const string Signature = $"(ref {Code.Services}RouteMatch match, global::System.ReadOnlySpan<char> path)";

    private readonly CodeWriter code = Code.NewFile().Line("namespace LudoGenerated;");
    private readonly Queue<(RouteTrie Node, string Name)> pending = new();
    private readonly PatternTable patterns;
    private int nodes;

    private MatcherEmitter(PatternTable patterns) => this.patterns = patterns;

    public static string Emit(IReadOnlyList<RouteModel> routes, PatternTable patterns) => new MatcherEmitter(patterns).Write(routes);

    public static string MethodsCode(Methods methods) =>
        string.Join(" | ", methods.ToString().Split(',').Select(name => $"{Code.Services}Methods.{name.Trim()}"));

    private string Write(IReadOnlyList<RouteModel> routes)
    {
        var root = new RouteTrie();
        foreach (var route in routes) root.Add(route);

        using (code.Block($"internal sealed class Router : {Code.Services}Router"))
        {
            code.Line("public static readonly Router Instance = new();");
            code.Line($"public override int Count => {routes.Count};");
            using (code.Block($"public override {Code.Services}Route this[int index] => index switch", "};"))
            {
                foreach (var route in routes) code.Line($"{route.Index} => {route.ClassName}.Define(),");
                code.Line("_ => throw new global::System.ArgumentOutOfRangeException(nameof(index)),");
            }

            using (code.Block($"public override void Match{Signature}")) WriteNode(root);
            while (pending.Count > 0)
            {
                var (node, name) = pending.Dequeue();
                using (code.Block($"private static void {name}{Signature}")) WriteNode(node);
            }
        }

        return code.ToString();
    }

    // Every branch that could hold an earlier route than the best so far is tried, so the first line wins whatever its shape.
    private void WriteNode(RouteTrie node)
    {
        code.Line($"if (path.IsEmpty) {{ {Offers(node)}return; }}");
        if (node.Literals.Count + node.Folded.Count + node.Values.Count > 0) code.Line("var segment = Next(path, out var rest);");
        WriteSwitch("segment", node.Literals);
        WriteSwitch("Fold(segment)", node.Folded);
        foreach (var pair in node.Values)
        {
            var test = pair.Key == RouteTrie.AnyText ? "!segment.IsEmpty" : $"{patterns.Test(pair.Key)}.IsMatch(segment)";
            code.Line($"if (match.Best > {pair.Value.First} && {test}) {Descend(pair.Value)}");
        }

        foreach (var pair in node.Tails)
            code.Line($"if (match.Best > {pair.Value.First} && {patterns.Test(pair.Key)}.IsMatch(path.Slice(1))) {{ {Offers(pair.Value)}}}");
    }

    private void WriteSwitch(string subject, Dictionary<string, RouteTrie> children)
    {
        if (children.Count == 0) return;
        using (code.Block($"switch ({subject})"))
        {
            foreach (var pair in children) code.Line($"case {CodeWriter.Literal(pair.Key)}: {Descend(pair.Value)} break;");
        }
    }

    private string Descend(RouteTrie child)
    {
        var name = $"Node{nodes++}";
        pending.Enqueue((child, name));
        return $"{name}(ref match, rest);";
    }

    private string Offers(RouteTrie node) => string.Concat(node.Ends.Select(route =>
        (route.Path.Host.Count > 0 ? $"if (match.HostIs({patterns.Host(route.Path)})) " : "")
        + (route.Line.Formats.Count > 0 ? $"if (match.Accepts({string.Join(", ", route.Line.Formats.Select(CodeWriter.Literal))})) " : "")
        + $"match.Offer({route.Index}, {MethodsCode(route.Methods)}); "));
}

namespace Ludo.Compiler;

/// <summary>Writes the matcher: a method for each node of the trie, which switches on one segment.</summary>
internal sealed class MatcherEmitter
{
    public const string Instance = "global::LudoGenerated.Router.Instance";

    private const string Match = $"ref {Code.Services}RouteMatch match";
    private const string Text = "global::System.ReadOnlySpan<char>";

    // The C# compiler's time for a switch grows with the square of its cases, so a long one is split.
    private const int MaxCases = 32;

    private readonly CodeWriter code = Code.NewFile().Line("namespace LudoGenerated;");
    private readonly Queue<(string Signature, Action WriteBody)> pending = new();
    private readonly PatternTable patterns;
    private int bucketNames;

    private MatcherEmitter(PatternTable patterns) => this.patterns = patterns;

    public static string Emit(IReadOnlyList<RouteModel> routes, PatternTable patterns) =>
        new MatcherEmitter(patterns).Write(routes);

    public static string MethodsCode(Methods methods) =>
        string.Join(" | ", methods.ToString().Split(',').Select(name => $"{Code.Services}Methods.{name.Trim()}"));

    private string Write(IReadOnlyList<RouteModel> routes)
    {
        var root = new RouteTrie();
        foreach (var route in routes)
            root.Add(route);

        using (code.Block($"internal sealed class Router : {Code.Services}Router"))
        {
            code.Line("public static readonly Router Instance = new();");
            code.Line($"public override int Count => {routes.Count};");
            var groups = routes.GroupBy(route => route.Index / MaxCases).ToList();
            WriteChoice(
                $"public override {Code.Services}Route this[int index] => (index / {MaxCases})",
                groups.Select(group => $"{group.Key} => Group{group.Key}(index),")
            );
            foreach (var group in groups)
            {
                WriteChoice(
                    $"private static {Code.Services}Route Group{group.Key}(int index) => index",
                    group.Select(route => $"{route.Index} => {route.ClassName}.Define(),")
                );
            }

            using (code.Block($"public override void Match({Match}, {Text} path)"))
                WriteNode(root);
            while (pending.Count > 0)
            {
                var (signature, writeBody) = pending.Dequeue();
                using (code.Block($"private static void {signature}"))
                    writeBody();
            }
        }

        return code.ToString();
    }

    private void WriteChoice(string start, IEnumerable<string> arms)
    {
        using (code.Block($"{start} switch", "};"))
        {
            foreach (var arm in arms)
                code.Line(arm);
            code.Line("_ => throw new global::System.ArgumentOutOfRangeException(nameof(index)),");
        }
    }

    // Every branch that could hold an earlier route than the best so far is tried, so the first line wins whatever its
    // shape.
    private void WriteNode(RouteTrie node)
    {
        code.Line($"if (path.IsEmpty) {{ {Offers(node)}return; }}");
        if (node.Literals.Count + node.IgnoreCaseLiterals.Count + node.Values.Count > 0)
            code.Line("var segment = Next(path, out var rest);");
        WriteSwitch("segment", node.Literals);
        WriteSwitch("Fold(segment)", node.IgnoreCaseLiterals);
        foreach (var pair in node.Values)
        {
            var test =
                pair.Key == RouteTrie.AnyText ? "!segment.IsEmpty" : $"{patterns.Test(pair.Key)}.IsMatch(segment)";
            code.Line($"if (match.Best > {pair.Value.First} && {test}) {Descend(pair.Value)}");
        }

        foreach (var pair in node.Tails)
            code.Line(
                $"if (match.Best > {pair.Value.First} && {patterns.Test(pair.Key)}.IsMatch(path.Slice(1))) {{ "
                    + $"{Offers(pair.Value)}}}"
            );
    }

    private void WriteSwitch(string subject, Dictionary<string, RouteTrie> children)
    {
        if (children.Count <= MaxCases)
        {
            WriteCases(subject, children);
            return;
        }

        var buckets = 2;
        while (buckets * MaxCases / 2 < children.Count)
            buckets *= 2;
        using (code.Block($"switch (Hash({subject}) & {buckets - 1})"))
        {
            var byHash = children.GroupBy(pair => SegmentHash.Of(pair.Key.AsSpan()) & (buckets - 1));
            foreach (var bucket in byHash.OrderBy(bucket => bucket.Key))
            {
                var name = $"Bucket{bucketNames++}";
                var cases = bucket.ToDictionary(pair => pair.Key, pair => pair.Value);
                pending.Enqueue(($"{name}({Match}, {Text} segment, {Text} rest)", () => WriteCases("segment", cases)));
                code.Line($"case {bucket.Key}: {name}(ref match, {subject}, rest); break;");
            }
        }
    }

    private void WriteCases(string subject, Dictionary<string, RouteTrie> children)
    {
        if (children.Count == 0)
            return;
        using (code.Block($"switch ({subject})"))
        {
            foreach (var pair in children)
                code.Line($"case {CodeWriter.Literal(pair.Key)}: {Descend(pair.Value)} break;");
        }
    }

    private string Descend(RouteTrie child)
    {
        var name = $"Node{child.Number}";
        pending.Enqueue(($"{name}({Match}, {Text} path)", () => WriteNode(child)));
        return $"{name}(ref match, rest);";
    }

    private string Offers(RouteTrie node) => string.Concat(node.Ends.Select(Offer));

    // The statement that makes a route a candidate, if its host and its formats match too.
    private string Offer(RouteModel route)
    {
        var hostTest = route.Path.Host.Count > 0 ? $"if (match.HostIs({patterns.Host(route.Path)})) " : "";
        var formats = string.Join(", ", route.Line.Formats.Select(CodeWriter.Literal));
        var formatTest = formats.Length > 0 ? $"if (match.Accepts({formats})) " : "";
        return $"{hostTest}{formatTest}match.Offer({route.Index}, {MethodsCode(route.Methods)}); ";
    }
}

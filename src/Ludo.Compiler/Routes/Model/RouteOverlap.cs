namespace Ludo.Compiler;

/// <summary>
/// Compares each route with those before it: whether they take all of its requests, or might take a link to it.
/// </summary>
internal sealed class RouteOverlap
{
    private readonly RouteTrie earlier = new();

    /// <summary>
    /// Numbers the routes, warns of those that nothing can reach, and marks those whose links must be checked.
    /// </summary>
    public static List<RouteModel> Order(IEnumerable<RouteModel> routes, List<DiagnosticInfo> diagnostics)
    {
        var overlap = new RouteOverlap();
        List<RouteModel> ordered = [];
        HashSet<string> seen = [];
        foreach (var next in routes)
        {
            var identity = $"{next.Line.Method} {next.Line.PathText.Text} {next.Target.Name}";
            var route = next with
            {
                Index = ordered.Count,
                ClassName = StableName.Of("Route", seen.Add(identity) ? identity : $"{identity} {ordered.Count}"),
            };
            var shadowing = overlap.FindShadowing(route, route.Methods);
            if (shadowing is not null && route.IsExpanded)
                continue;
            if (shadowing is not null)
            {
                var place =
                    shadowing.Line.Span.Path == route.Line.Span.Path
                        ? ""
                        : $" of {Path.GetFileName(shadowing.Line.Span.Path)}";
                diagnostics.Add(
                    new DiagnosticInfo(
                        RouteDiagnostics.Unreachable,
                        route.Line.Span,
                        $"This route is never reached: '{shadowing.Line.Method} {shadowing.Line.PathText.Text}' on "
                            + $"line {shadowing.Line.Span.Line}{place} "
                            + "takes all its requests. Move it above that line, or remove it."
                    )
                );
            }

            if (route.Line.Method == "*" && overlap.FindShadowing(route, Methods.Get) is not null)
                route = route with { LinkMethod = "POST" };
            route = route with { NeedsCheck = overlap.NeedsCheck(route) };
            ordered.Add(route);
            overlap.earlier.Add(route);
        }

        return ordered;
    }

    private static bool Matches(string key, string literal) =>
        key == RouteTrie.AnyText ? literal.Length > 0 : RouteRegex.IsMatch(key, literal);

    private static bool IsNeverEmpty(Segment segment) =>
        segment.Literal is { } literal
            ? literal.Length > 0
            : segment.Pattern is null || !RouteRegex.IsMatch(segment.Pattern, "");

    private static string HostKey(PathSyntax path) =>
        string.Concat(
            path.Host.Select(part =>
                part is LiteralPart literal ? literal.Text.ToLowerInvariant() : $"{{{((CapturePart)part).Regex}}}"
            )
        );

    private static IEnumerable<RouteTrie> WithLiteral(RouteTrie node, string literal)
    {
        if (node.Literals.TryGetValue(literal, out var exact))
            yield return exact;
        if (node.IgnoreCaseLiterals.TryGetValue(literal.ToLowerInvariant(), out var folded))
            yield return folded;
        foreach (var value in node.Values.Where(pair => Matches(pair.Key, literal)))
            yield return value.Value;
    }

    // The routes that match every path that these segments do.
    private static IEnumerable<RouteModel> Covering(RouteTrie node, List<Segment> segments, int at)
    {
        if (at == segments.Count)
            return node.Ends;
        var segment = segments[at];
        var rest = segments.Skip(at).All(later => later.Literal is not null)
            ? string.Join("/", segments.Skip(at).Select(later => later.Literal))
            : null;
        bool CoversRest(string pattern)
        {
            if (rest is not null)
                return Matches(pattern, rest);

            var takesNonEmptyRest = pattern == ".+" && (at + 1 < segments.Count || IsNeverEmpty(segment));
            return pattern == ".*" || takesNonEmptyRest || (segment.IsTail && pattern == segment.Pattern);
        }

        bool CoversSegment(string key) =>
            key == RouteTrie.KeyOf(segment) || (key == RouteTrie.AnyText && IsNeverEmpty(segment));

        IEnumerable<RouteTrie> children = [];
        if (segment.Literal is { } literal)
            children = WithLiteral(node, literal);
        else if (!segment.IsTail)
            children = node.Values.Where(pair => CoversSegment(pair.Key)).Select(pair => pair.Value);

        return node
            .Tails.Where(pair => CoversRest(pair.Key))
            .SelectMany(pair => pair.Value.Ends)
            .Concat(children.SelectMany(child => Covering(child, segments, at + 1)));
    }

    // The routes that might match some path that these segments do.
    private static IEnumerable<RouteModel> Overlapping(RouteTrie node, List<Segment> segments, int at, RouteModel route)
    {
        if (at == segments.Count)
            return node.Ends;
        var segment = segments[at];
        var children = segment.Literal is { } literal
            ? WithLiteral(node, literal)
            : node
                .Literals.Concat(node.IgnoreCaseLiterals)
                .Where(pair => CanMatch(segment, pair.Key, route))
                .Concat(node.Values)
                .Select(pair => pair.Value);
        return node
            .Tails.SelectMany(pair => pair.Value.Ends)
            .Concat(
                children.SelectMany(child =>
                    segment.IsTail
                        ? child.Ends.Concat(Overlapping(child, segments, at, route))
                        : Overlapping(child, segments, at + 1, route)
                )
            );
    }

    // A number never spells "new", which keeps the commonest links free of the check.
    private static bool CanMatch(Segment segment, string literal, RouteModel route)
    {
        if (segment.IsTail)
            return true;
        var isInteger =
            segment is { IsWhole: true, Parts: [CapturePart { Name: { } name }] }
            && route.Target is ActionTarget target
            && target.AllParameters.FirstOrDefault(parameter => parameter.IsNamed(name))?.Value?.Kind
                == SimpleKind.Integer;
        return isInteger
            ? literal.Length > 0 && literal.All(c => c is (>= '0' and <= '9') or '-')
            : Matches(RouteTrie.KeyOf(segment), literal);
    }

    private RouteModel? FindShadowing(RouteModel route, Methods methods)
    {
        RouteModel? first = null;
        foreach (var form in RouteTrie.Forms(route.Path))
        {
            var covering = Covering(earlier, form, 0)
                .Where(other =>
                    (other.Methods & methods) != 0
                    && (other.Path.Host.Count == 0 || HostKey(other.Path) == HostKey(route.Path))
                )
                .Where(other => other.Line.Formats.Count == 0 || other.Line.Formats.Equals(route.Line.Formats))
                .OrderBy(other => other.Index)
                .ToList();
            if ((methods & ~covering.Aggregate(Methods.None, (all, other) => all | other.Methods)) != 0)
                return null;
            first ??= covering[0];
        }

        return first;
    }

    private bool NeedsCheck(RouteModel route)
    {
        if (!route.Path.Parts.Any(part => part is CapturePart))
            return false;
        var segments = route.Path.Segments();
        return segments.Any(segment => segment.Parts.Count(part => part is CapturePart) > 1)
            || !IsNeverEmpty(segments[0])
            || Overlapping(earlier, segments, 0, route).Any(other => (other.Methods & route.LinkRequest) != 0);
    }
}

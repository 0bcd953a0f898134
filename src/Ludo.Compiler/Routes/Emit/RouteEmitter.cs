namespace Ludo.Compiler;

/// <summary>Writes a class for each route, which describes it and, for an action, runs it.</summary>
internal static class RouteEmitter
{
    public static string Emit(IReadOnlyList<RouteModel> routes, PatternTable patterns)
    {
        var code = Code.NewFile().Line("namespace LudoGenerated;");
        foreach (var route in routes)
        {
            var action = route.Target as ActionTarget;
            var name = route.ClassName;
            code.Line();
            using (
                code.Block(
                    action is null
                        ? $"internal static class {name}"
                        : $"internal sealed class {name} : {ActionRunEmitter.BaseClass(action)}"
                )
            )
            {
                code.Line($"private static {Code.Services}Route definition;");
                using (
                    code.Block(
                        $"public static {Code.Services}Route Define() => definition ??= new "
                            + $"{Code.Services}{Creation(route, name)}",
                        "};"
                    )
                )
                    WriteProperties(code, route, patterns);
                if (action is not null)
                    new ActionRunEmitter(code, route, action).Write();
            }
        }

        return code.ToString();
    }

    private static string Creation(RouteModel route, string name)
    {
        var line = route.Line;
        var info =
            $"new({CodeWriter.Literal(line.Method)}, {CodeWriter.Literal(line.PathText.Text)}, "
            + $"{CodeWriter.Literal(route.Target.Name)}, "
            + $"[{string.Join(", ", line.Modifiers.Select(CodeWriter.Literal))}])";
        return route.Target switch
        {
            StatusTarget status => $"StatusRoute({info}, {status.Status})",
            StaticTarget files =>
                $"StaticRoute({info}, {CodeWriter.Literal(files.Folder)}, {CodeWriter.Literal(files.File)})",
            _ => $"ActionRoute({info}, static () => new {name}())",
        };
    }

    private static void WriteProperties(CodeWriter code, RouteModel route, PatternTable patterns)
    {
        void List(string start, IEnumerable<string> items)
        {
            if (string.Join(", ", items) is { Length: > 0 } joined)
                code.Line($"{start} [{joined}],");
        }

        List("Captures =", Captures(route.Path, patterns));
        List(
            "Arguments =",
            route
                .Arguments.Where(argument => argument.IsFixed)
                .SelectMany(argument =>
                    argument.Value.Items.Select(item =>
                        $"({CodeWriter.Literal(argument.Name)}, {CodeWriter.Literal(item)})"
                    )
                )
        );
        List("Attributes = static () =>", (route.Target as ActionTarget)?.Action.Attributes ?? []);
        if (route.Path.Host.Count > 0)
            code.Line($"Host = {patterns.Host(route.Path)},");
    }

    private static IEnumerable<string> Captures(PathSyntax path, PatternTable patterns)
    {
        if (path.Host.OfType<CapturePart>().FirstOrDefault() is { Name: { } host })
            yield return $"new({CodeWriter.Literal(host)}, -1)";
        var segments = path.Segments();
        for (var s = 0; s < segments.Count; s++)
        {
            var segment = segments[s];
            for (var p = 0; p < segment.Parts.Count; p++)
            {
                if (segment.Parts[p] is not CapturePart { Name: { } name })
                    continue;
                var finder = segment.IsWhole ? "" : $", {patterns.Regex(segment.Pattern!)}, \"c{p}\"";
                yield return $"new({CodeWriter.Literal(name)}, {s}, {(segment.IsTail ? "true" : "false")}{finder})";
            }
        }
    }
}

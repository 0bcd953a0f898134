using System.Text.RegularExpressions;

namespace Ludo.Compiler;

/// <summary>
/// Expands a line such as <c>* /{controller}/{action} {controller}.{action}</c> into a route for each action that fits
/// it.
/// </summary>
internal static class CatchAllRoutes
{
    private static readonly Regex Placeholder = new(@"\{(\w+)\}");

    public static bool Applies(ActionSyntax syntax) =>
        syntax.Controller.Text.Contains("{") || syntax.Action.Text.Contains("{");

    public static List<RouteModel> Expand(
        RouteLine line,
        ActionSyntax syntax,
        IReadOnlyList<ControllerModel> controllers,
        ActionFinder finder,
        List<DiagnosticInfo> diagnostics
    )
    {
        var path = line.Path!;
        var names = Placeholder
            .Matches(line.TargetText.Text.Split('(')[0])
            .Cast<Match>()
            .Select(found => found.Groups[1].Value)
            .ToList();
        var captured = path.Parts.OfType<CapturePart>().Select(capture => capture.Name);
        if (names.Find(name => !captured.Contains(name)) is { } missing)
        {
            diagnostics.Add(
                new DiagnosticInfo(
                    RouteDiagnostics.UnknownParameter,
                    line.TargetText.Span,
                    $"The path has no '{{{missing}}}'. Add it, or name the action."
                )
            );
            return [];
        }

        // A library's controllers are reached only by name.
        var isFixed = !syntax.Controller.Text.Contains("{");
        var candidates = controllers.Where(controller =>
            controller is { IsOwn: true, Construction.UnusableReason: null }
        );
        if (isFixed)
            candidates = finder.FindController(syntax.Controller, diagnostics) is { } named ? [named] : [];

        var controllerPattern = isFixed ? ".*" : ToPattern(ActionFinder.WithoutImplied(syntax.Controller.Text), names);
        var pattern = new Regex(
            $@"\A{controllerPattern}/{ToPattern(syntax.Action.Text, names)}\z",
            RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
        );
        return
        [
            .. from controller in candidates
            from sameName in controller.Actions.GroupBy(action => action.Name, StringComparer.OrdinalIgnoreCase)
            let found = pattern.Match($"{controller.Name}/{sameName.Key}")
            where found.Success && sameName.Count() == 1
            let parts = path
                .Parts.Select(part =>
                    part is CapturePart { Name: { } name } capture && names.Contains(name)
                        ? Fill(capture, found.Groups[$"c{names.IndexOf(name)}"].Value)
                        : part
                )
                .ToList()
            where !parts.Contains(null)
            let route = ActionRoutes
                .Bind(line, path with { Parts = [.. parts!] }, syntax, ActionTarget.Of(controller, sameName.First()))
                .Route
            where route is not null
            select route with
            {
                IsExpanded = true,
            },
        ];
    }

    private static string ToPattern(string template, List<string> names) =>
        Placeholder.Replace(template.Replace(".", @"\."), found =>
            $"(?<c{names.IndexOf(found.Groups[1].Value)}>[^/]+)"
        );

    private static LiteralPart? Fill(CapturePart capture, string name) =>
        capture.Regex is null || RouteRegex.IsMatch($"(?i:{capture.Regex})", name)
            ? new LiteralPart(PathParser.Encode(name.ToLowerInvariant()), IgnoreCase: true)
            : null;
}

namespace Ludo.Compiler;

/// <summary>Joins the lines of the routes files to the application's controllers.</summary>
internal static class RouteResolver
{
    public static RouteSet Resolve(RoutesSyntax syntax, ControllerSet found)
    {
        List<DiagnosticInfo> diagnostics = [.. syntax.Diagnostics];
        var sights = syntax.Lines.Select(line => line.Origin?.Assembly ?? "").Distinct().ToDictionary(assembly => assembly, assembly =>
        {
            var controllers = assembly.Length == 0 ? [.. found.Controllers] : SeenFrom(assembly, found.Controllers);
            return (Controllers: controllers, Finder: new ActionFinder(controllers, found.Unresolved));
        });
        var resolved =
            from line in syntax.Lines
            let sight = sights[line.Origin?.Assembly ?? ""]
            from route in Resolve(line, sight.Controllers, sight.Finder, diagnostics)
            select route.Target is ActionTarget target && line.Origin is not null ? route with { Target = AsNamedIn(found, target), NameInLibrary = target.Name } : route;
        var routes = RouteOverlap.Order([.. resolved], diagnostics);

        var routed = new HashSet<string>(routes.Select(route => route.Target.Name));
        var stranded = !diagnostics.Any(diagnostic => diagnostic.IsError) ? [] : found.Controllers
            .SelectMany(controller => controller.Actions.Select(action => ActionTarget.Of(controller, action)))
            .Where(target => routed.Add(target.Name));
        return new RouteSet([.. routes], [.. stranded], [.. diagnostics.Distinct()]);
    }

    // A library's lines mean what they did in its own build: its controllers, by the names that they had there.
    private static List<ControllerModel> SeenFrom(string assembly, IEnumerable<ControllerModel> controllers) =>
    [
        .. from controller in controllers
           where controller.Assembly == assembly
           group controller by controller.ShortName.ToUpperInvariant() into same
           from controller in same
           select controller with { Name = same.Count() > 1 ? controller.FullName : controller.ShortName, IsOwn = true },
    ];

    private static ActionTarget AsNamedIn(ControllerSet application, ActionTarget target) =>
        ActionTarget.Of(application.Controllers.First(controller => controller.Construction.Type == target.Construction.Type), target.Action);

    private static List<RouteModel> Resolve(RouteLine line, IReadOnlyList<ControllerModel> controllers, ActionFinder finder, List<DiagnosticInfo> diagnostics)
    {
        if (line.Path is not { } path) return [];
        if (line.Target is ActionSyntax catchAll && CatchAllRoutes.Applies(catchAll))
            return CatchAllRoutes.Expand(line, catchAll, controllers, finder, diagnostics);

        var route = line.Target switch
        {
            StatusSyntax status => new RouteModel(line, path, new StatusTarget(status.Status)),
            StaticSyntax files => StaticRoutes.Bind(line, files, diagnostics),
            ActionSyntax assets when StaticRoutes.IsAssets(assets) && finder.Controllers(assets.Controller.Text) is [] =>
                StaticRoutes.BindAssets(line, assets, diagnostics),
            ActionSyntax action when finder.Find(action, diagnostics) is { } target => Take(ActionRoutes.Bind(line, path, action, target), diagnostics),
            _ => null,
        };
        return route is null ? [] : [route];
    }

    private static RouteModel? Take((RouteModel? Route, DiagnosticInfo? Diagnostic) outcome, List<DiagnosticInfo> diagnostics)
    {
        if (outcome.Diagnostic is not null) diagnostics.Add(outcome.Diagnostic);
        return outcome.Route;
    }
}

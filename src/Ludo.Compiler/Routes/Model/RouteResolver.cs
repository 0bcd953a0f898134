namespace Ludo.Compiler;

/// <summary>Joins the lines of the routes files to the application's controllers.</summary>
internal static class RouteResolver
{
    public static RouteSet Resolve(RoutesSyntax syntax, ControllerSet found)
    {
        List<DiagnosticInfo> diagnostics = [.. syntax.Diagnostics];
        var finders = new Dictionary<string, (List<ControllerModel> Controllers, ActionFinder Finder)>();
        List<RouteModel> resolved = [];
        foreach (var line in syntax.Lines)
        {
            var assembly = line.Origin?.Assembly ?? "";
            if (!finders.TryGetValue(assembly, out var scope))
            {
                var controllers = line.Origin is null ? [.. found.Controllers] : SeenFrom(assembly, found.Controllers);
                scope = (controllers, new ActionFinder(controllers, found.Unresolved));
                finders[assembly] = scope;
            }

            var ofLine = Resolve(line, scope.Controllers, scope.Finder, diagnostics);
            resolved.AddRange(line.Origin is null ? ofLine : ofLine.Select(route => AsNamedIn(found, route)));
        }

        var routes = RouteOverlap.Order(resolved, diagnostics);

        var routed = new HashSet<string>(routes.Select(route => route.Target.Name));
        var allActions = found.Controllers.SelectMany(controller =>
            controller.Actions.Select(action => ActionTarget.Of(controller, action))
        );
        var hasErrors = diagnostics.Any(diagnostic => diagnostic.IsError);
        var unrouted = hasErrors ? allActions.Where(target => routed.Add(target.Name)) : [];
        return new RouteSet([.. routes], [.. unrouted], [.. diagnostics.Distinct()]);
    }

    // A library's lines mean what they did in its own build: its controllers, by the names that they had there.
    private static List<ControllerModel> SeenFrom(string assembly, IEnumerable<ControllerModel> controllers) =>
        [
            .. from controller in controllers
            where controller.Assembly == assembly
            group controller by controller.ShortName.ToUpperInvariant() into same
            from controller in same
            select controller with
            {
                Name = same.Count() > 1 ? controller.FullName : controller.ShortName,
                IsOwn = true,
            },
        ];

    // Gives a library's route the name that its action has in the application.
    private static RouteModel AsNamedIn(ControllerSet application, RouteModel route)
    {
        if (route.Target is not ActionTarget target)
            return route;
        var controller = application.Controllers.First(each => each.Construction.Type == target.Construction.Type);
        return route with { Target = ActionTarget.Of(controller, target.Action), NameInLibrary = target.Name };
    }

    private static List<RouteModel> Resolve(
        RouteLine line,
        IReadOnlyList<ControllerModel> controllers,
        ActionFinder finder,
        List<DiagnosticInfo> diagnostics
    )
    {
        if (line.Path is not { } path)
            return [];
        if (line.Target is ActionSyntax catchAll && CatchAllRoutes.Applies(catchAll))
            return CatchAllRoutes.Expand(line, catchAll, controllers, finder, diagnostics);

        var route = line.Target switch
        {
            StatusSyntax status => new RouteModel(line, path, new StatusTarget(status.Status)),
            StaticSyntax files => StaticRoutes.Bind(line, files, diagnostics),
            ActionSyntax assets
                when StaticRoutes.IsAssets(assets) && finder.Controllers(assets.Controller.Text) is [] =>
                StaticRoutes.BindAssets(line, assets, diagnostics),
            ActionSyntax action when finder.Find(action, diagnostics) is { } target => RouteOrReport(
                ActionRoutes.Bind(line, path, action, target),
                diagnostics
            ),
            _ => null,
        };
        return route is null ? [] : [route];
    }

    private static RouteModel? RouteOrReport(
        (RouteModel? Route, DiagnosticInfo? Diagnostic) outcome,
        List<DiagnosticInfo> diagnostics
    )
    {
        if (outcome.Diagnostic is not null)
            diagnostics.Add(outcome.Diagnostic);
        return outcome.Route;
    }
}

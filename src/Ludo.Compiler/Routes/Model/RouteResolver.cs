namespace Ludo.Compiler;

/// <summary>Joins the lines of the routes files to the application's controllers.</summary>
internal static class RouteResolver
{
    public static RouteSet Resolve(RoutesSyntax syntax, ControllerSet found)
    {
        List<Problem> problems = [.. syntax.Problems];
        var sights = syntax.Lines.Select(line => line.Origin?.Assembly ?? "").Distinct().ToDictionary(assembly => assembly, assembly =>
        {
            var controllers = assembly.Length == 0 ? [.. found.Controllers] : SeenFrom(assembly, found.Controllers);
            return (Controllers: controllers, Finder: new ActionFinder(controllers, found.Unresolved));
        });
        var resolved =
            from line in syntax.Lines
            let sight = sights[line.Origin?.Assembly ?? ""]
            from route in Resolve(line, sight.Controllers, sight.Finder, problems)
            select route.Target is ActionTarget target && line.Origin is not null ? route with { Target = AsNamedIn(found, target) } : route;
        var routes = RouteOverlap.Order([.. resolved], problems);

        var routed = new HashSet<string>(routes.Select(route => route.Target.Name));
        var stranded = !problems.Any(problem => problem.IsError) ? [] : found.Controllers
            .SelectMany(controller => controller.Actions.Select(action => ActionTarget.Of(controller, action)))
            .Where(target => routed.Add(target.Name));
        return new RouteSet([.. routes], [.. stranded], [.. problems.Distinct()]);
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

    private static List<RouteModel> Resolve(RouteLine line, IReadOnlyList<ControllerModel> controllers, ActionFinder finder, List<Problem> problems)
    {
        if (line.Path is not { } path) return [];
        if (line.Target is ActionSyntax catchAll && CatchAllRoutes.Applies(catchAll))
            return CatchAllRoutes.Expand(line, catchAll, controllers, finder, problems);

        var route = line.Target switch
        {
            StatusSyntax status => new RouteModel(line, path, new StatusTarget(status.Status)),
            StaticSyntax files => StaticRoutes.Bind(line, files, problems),
            ActionSyntax assets when StaticRoutes.IsAssets(assets) && finder.Controllers(assets.Controller.Text) is [] =>
                StaticRoutes.BindAssets(line, assets, problems),
            ActionSyntax action when finder.Find(action, problems) is { } target => Take(ActionRoutes.Bind(line, path, action, target), problems),
            _ => null,
        };
        return route is null ? [] : [route];
    }

    private static RouteModel? Take((RouteModel? Route, Problem? Problem) outcome, List<Problem> problems)
    {
        if (outcome.Problem is not null) problems.Add(outcome.Problem);
        return outcome.Route;
    }
}

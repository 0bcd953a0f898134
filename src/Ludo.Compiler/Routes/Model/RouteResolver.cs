namespace Ludo.Compiler;

/// <summary>Joins the lines of the routes files to the application's controllers.</summary>
internal static class RouteResolver
{
    public static RouteSet Resolve(RoutesSyntax syntax, ControllerSet found)
    {
        List<Problem> problems = [.. syntax.Problems];
        var finder = new ActionFinder(found.Controllers);
        var routes = RouteOverlap.Order([.. syntax.Lines.SelectMany(line => Resolve(line, found.Controllers, finder, problems))], problems);

        var routed = new HashSet<string>(routes.Select(route => route.Target.Name));
        var stranded = !problems.Any(problem => problem.IsError) ? [] : found.Controllers
            .SelectMany(controller => controller.Actions.Select(action => ActionTarget.Of(controller, action)))
            .Where(target => routed.Add(target.Name));
        return new RouteSet([.. routes], [.. stranded], [.. problems.Distinct()]);
    }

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

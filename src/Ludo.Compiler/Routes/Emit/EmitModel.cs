namespace Ludo.Compiler;

/// <summary>What the route emitters read. It holds no position, so moving a line regenerates nothing.</summary>
/// <param name="Routes">The routes, with every span erased.</param>
/// <param name="Unrouted">See <see cref="RouteSet.Unrouted"/>.</param>
/// <param name="Library">The project's <c>LudoModule</c>, if it has one.</param>
internal sealed record EmitModel(
    EquatableArray<RouteModel> Routes,
    EquatableArray<ActionTarget> Unrouted,
    string? Library
)
{
    /// <summary>Every parameter of an action or an interceptor that is read from a request.</summary>
    public IEnumerable<ParameterModel> BoundParameters =>
        Routes
            .Select(route => route.Target)
            .OfType<ActionTarget>()
            .Concat(Unrouted)
            .SelectMany(target => target.AllParameters)
            .Where(parameter => parameter.Input is not null);

    public static EmitModel Of(RouteSet set) => new([.. set.Routes.Select(Erase)], set.Unrouted, set.Library);

    // The line's own path and target are syntax, which the route's have replaced.
    private static RouteModel Erase(RouteModel route) =>
        route with
        {
            Line = route.Line with
            {
                PathText = Erase(route.Line.PathText),
                Path = null,
                TargetText = Erase(route.Line.TargetText),
                Target = null,
                Span = default,
            },
            Path = route.Path with { Host = Erase(route.Path.Host), Parts = Erase(route.Path.Parts) },
            Arguments = [.. route.Arguments.Select(Erase)],
        };

    private static RouteArgument Erase(RouteArgument argument) =>
        argument with
        {
            Value = argument.Value with { Source = Erase(argument.Value.Source) },
        };

    private static EquatableArray<PathPart> Erase(EquatableArray<PathPart> parts) =>
        [.. parts.Select(part => part is CapturePart capture ? capture with { Span = default } : part)];

    private static Word Erase(Word word) => word with { Span = default };
}

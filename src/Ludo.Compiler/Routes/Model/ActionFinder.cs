namespace Ludo.Compiler;

/// <summary>Finds the action that a line names, ignoring case, or says why there is none.</summary>
internal sealed class ActionFinder(
    IReadOnlyList<ControllerModel> controllers,
    IReadOnlyList<UnresolvedClass> unresolved
)
{
    private const string Implied = "controllers.";

    private readonly ILookup<string, ControllerModel> byClassName = controllers.ToLookup(
        controller => controller.FullName.Split('.')[^1],
        StringComparer.OrdinalIgnoreCase
    );

    /// <summary>A controller's name without the package that Play implies.</summary>
    public static string WithoutImplied(string name) =>
        name.StartsWith(Implied, StringComparison.OrdinalIgnoreCase) ? name.Substring(Implied.Length) : name;

    /// <summary>
    /// The controllers that a name can mean: by the name in <c>Routes</c>, else by the end of the full name.
    /// </summary>
    public List<ControllerModel> Controllers(string written)
    {
        var name = WithoutImplied(written);
        var candidates = byClassName[name.Split('.')[^1]];
        List<ControllerModel> Ending(string end) =>
            [
                .. candidates.Where(found =>
                    $".{found.FullName}".EndsWith($".{end}", StringComparison.OrdinalIgnoreCase)
                ),
            ];
        var exact = candidates.Where(found => found.Name.Equals(name, StringComparison.OrdinalIgnoreCase)).ToList();
        if (exact.Count == 1)
            return exact;
        return Ending(written) is [_, ..] full ? full : Ending(name);
    }

    /// <summary>Returns null after reporting an error.</summary>
    public ActionTarget? Find(ActionSyntax syntax, List<DiagnosticInfo> diagnostics)
    {
        if (FindController(syntax.Controller, diagnostics) is not { } controller)
            return null;

        var name = syntax.Action.Text;
        var actions = controller
            .Actions.Where(action => action.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
            .ToList();
        if (actions is [var only])
            return ActionTarget.Of(controller, only);

        var (kind, message) = DescribeNoSingleAction(controller, name, actions.Count);
        diagnostics.Add(new DiagnosticInfo(kind, syntax.Action.Span, message));
        return null;
    }

    /// <summary>Returns null after reporting an error.</summary>
    public ControllerModel? FindController(Word word, List<DiagnosticInfo> diagnostics)
    {
        var found = Controllers(word.Text);
        if (found is [{ Construction.UnusableReason: null } only])
            return only;

        var name = WithoutImplied(word.Text);
        if (found is [] && UnknownBaseClass(name, word.Span) is { } cause)
        {
            diagnostics.Add(cause);
            return null;
        }

        var (kind, message) = found switch
        {
            [var unusable] => (RouteDiagnostics.NotAnAction, $"{unusable.Name} {unusable.Construction.UnusableReason}"),
            [_, ..] => (
                RouteDiagnostics.AmbiguousAction,
                $"'{name}' could be {string.Join(" or ", found.Select(each => each.FullName))}. "
                    + $"Write its namespace too."
            ),
            _ => (
                RouteDiagnostics.UnknownAction,
                $"There is no controller '{name}'. "
                    + Suggestions.DidYouMean(
                        Controllers(name + "Controller").FirstOrDefault()?.Name ?? name,
                        controllers.Select(controller => controller.Name),
                        $"Add 'public sealed class {name.Split('.')[^1]} : Controller' in app/controllers."
                    )
            ),
        };
        diagnostics.Add(new DiagnosticInfo(kind, word.Span, message));
        return null;
    }

    private static (Microsoft.CodeAnalysis.DiagnosticDescriptor Kind, string Message) DescribeNoSingleAction(
        ControllerModel controller,
        string name,
        int matches
    )
    {
        if (matches > 1)
        {
            var message = $"{controller.Name} has {matches} actions called '{name}'. Give each its own name.";
            return (RouteDiagnostics.AmbiguousAction, message);
        }

        var other = controller.Others.FirstOrDefault(method =>
            method.Name.Equals(name, StringComparison.OrdinalIgnoreCase)
        );
        if (other is not null)
            return (RouteDiagnostics.NotAnAction, $"{controller.Name}.{other.Name} {other.Reason}");

        var fix = Suggestions.DidYouMean(
            name,
            controller.Actions.Select(action => action.Name),
            $"Add 'public IResult {char.ToUpperInvariant(name[0])}{name.Substring(1)}()' to it."
        );
        return (RouteDiagnostics.UnknownAction, $"{controller.Name} has no action '{name}'. {fix}");
    }

    // The error is in the class, and the line that names it is right.
    private DiagnosticInfo? UnknownBaseClass(string name, SourceSpan span)
    {
        var className = name.Split('.')[^1];
        var broken = unresolved.FirstOrDefault(type => type.Name.Equals(className, StringComparison.OrdinalIgnoreCase));
        if (broken is null)
            return null;

        var baseClasses = controllers
            .Select(controller => controller.Name)
            .Concat(["Controller", "WebSocketController"]);
        var fix = Suggestions.DidYouMean(broken.BaseName, baseClasses, "Derive it from Controller.");
        var message =
            $"{broken.Name} is not a controller, because its base class '{broken.BaseName}' is not found. {fix}";
        return new DiagnosticInfo(RouteDiagnostics.UnknownAction, span, message) { Declaration = broken.Declaration };
    }
}

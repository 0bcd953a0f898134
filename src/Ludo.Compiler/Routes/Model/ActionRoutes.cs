namespace Ludo.Compiler;

/// <summary>Checks a line's captures and arguments against the parameters of its action.</summary>
internal static class ActionRoutes
{
    /// <summary>The route, or the first error that keeps the line from being one.</summary>
    public static (RouteModel? Route, DiagnosticInfo? Diagnostic) Bind(
        RouteLine line,
        PathSyntax path,
        ActionSyntax syntax,
        ActionTarget target
    )
    {
        if ((CheckAction(line, syntax, target) ?? CheckCaptures(path, target)) is { } error)
            return (null, error);

        List<RouteArgument> arguments = [];
        foreach (var written in syntax.Arguments)
        {
            var parameters = target.Named(written.Name.Text);
            var argument = AsValueIfNoType(written, parameters.FirstOrDefault());
            if (CheckArgument(argument, parameters, path, target) is { } diagnostic)
                return (null, diagnostic);
            if (argument.Value is { } value)
                arguments.Add(new RouteArgument(argument.Name.Text, !argument.IsDefault, value));
        }

        return (new RouteModel(line, path, target, [.. arguments]), null);
    }

    private static bool IsFormat(string name) => name.Equals("format", StringComparison.OrdinalIgnoreCase);

    // Play 1's unquoted (size:L) looks like Play 2's (id:Long).
    private static ArgumentSyntax AsValueIfNoType(ArgumentSyntax argument, ParameterModel? parameter)
    {
        if (argument is not { Type: { } word, Value: null })
            return argument;

        var followsColon = word.Span.Column == argument.Name.Span.EndColumn + 1;
        var isType =
            RouteValues.IsKnownType(word.Text)
            || RouteValues.IsRequest(word.Text)
            || (parameter is not null && RouteValues.Describes(word.Text, parameter));
        if (!followsColon || isType)
            return argument;

        return argument with
        {
            Type = null,
            Value = ArgumentParser.ReadValue(word),
        };
    }

    private static DiagnosticInfo? CheckAction(RouteLine line, ActionSyntax syntax, ActionTarget target)
    {
        if ((line.Method == "WS") != target.IsSocket)
        {
            return new DiagnosticInfo(
                RouteDiagnostics.NotAnAction,
                syntax.Controller.Span,
                target.IsSocket
                    ? $"{target.Controller} is a WebSocketController. Write WS in place of {line.Method}."
                    : $"A WS route needs a WebSocketController, and {target.Controller} is not one. "
                        + $"Move the action to a class that derives from it."
            );
        }

        var unbound = target.Action.Method.Parameters.FirstOrDefault(found =>
            found.Kind is ParameterKind.Unbound or ParameterKind.Exception or ParameterKind.Result
        );
        if (unbound?.Error is { } error)
            return error with { Span = syntax.Action.Span };
        if (unbound is null)
            return null;

        return new DiagnosticInfo(
            ControllerDiagnostics.UnboundParameter,
            syntax.Action.Span,
            $"'{unbound.Name}' of {target.Name} is a {unbound.Display}, which cannot be read from a request. "
                + "Use a simple type, an IParsable<T>, an Upload, a record, a Form<T> of one, a list or a "
                + "dictionary, and take services through the constructor."
        )
        {
            Declaration = unbound.Declaration,
        };
    }

    private static DiagnosticInfo? CheckCaptures(PathSyntax path, ActionTarget target)
    {
        var names = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        foreach (var capture in path.Captures)
        {
            var parameters = target.Named(capture.Name!);
            if (!names.Add(capture.Name!))
                return new DiagnosticInfo(
                    RouteDiagnostics.BadPath,
                    capture.Span,
                    $"The prefix of this file's routes has '{capture.Name}' too. Give each value its own name."
                );
            if (parameters.Count == 0 && !IsFormat(capture.Name!))
                return UnknownParameter(capture.Name!, capture.Span, target);
            if (parameters.FirstOrDefault(parameter => parameter.Kind != ParameterKind.Value) is { } many)
                return new DiagnosticInfo(
                    RouteDiagnostics.WrongType,
                    capture.Span,
                    $"A path holds one value, but '{many.Name}' is a {many.Display}. Take it from the query."
                );
        }

        return null;
    }

    private static DiagnosticInfo? CheckArgument(
        ArgumentSyntax argument,
        List<ParameterModel> parameters,
        PathSyntax path,
        ActionTarget target
    )
    {
        var name = argument.Name;

        // A controller has its request without asking.
        if (parameters.Count == 0)
            return IsFormat(name.Text) || RouteValues.IsRequest(argument.Type?.Text ?? "")
                ? null
                : UnknownParameter(name.Text, name.Span, target);

        if (argument.Type is { } type && !RouteValues.Describes(type.Text, parameters[0]))
        {
            return new DiagnosticInfo(
                RouteDiagnostics.WrongType,
                type.Span,
                $"The route says that '{name.Text}' is {type.Text}, but {target.Name} takes {parameters[0].Display}. "
                    + "Make them agree, or leave the type out here."
            );
        }

        if (argument.Value is not { } value)
            return null;
        if (path.Captures.Any(capture => name.Text.Equals(capture.Name, StringComparison.OrdinalIgnoreCase)))
            return new DiagnosticInfo(
                RouteDiagnostics.BadArguments,
                value.Source.Span,
                $"'{name.Text}' comes from the path, so this value would never be used. Remove it."
            );
        if (parameters.FirstOrDefault(parameter => RouteValues.CodeFor(value, parameter) is null) is not { } mismatch)
            return null;
        return new DiagnosticInfo(
            RouteDiagnostics.WrongType,
            value.Source.Span,
            $"{value.Source.Text} is not a value for '{mismatch.Name}', which is {mismatch.Display}. "
                + Suggestions.DidYouMean(
                    value.Items.FirstOrDefault() ?? "",
                    mismatch.Value?.Members ?? [],
                    "Change the value or the parameter's type."
                )
        );
    }

    private static DiagnosticInfo UnknownParameter(string name, SourceSpan span, ActionTarget target) =>
        new(
            RouteDiagnostics.UnknownParameter,
            span,
            $"{target.Name} has no parameter '{name}'. "
                + Suggestions.DidYouMean(
                    name,
                    target.AllParameters.SelectMany(own => own.Members.Prepend(own)).Select(own => own.Name),
                    "Add it to the action, or take it out of the route."
                )
        );
}

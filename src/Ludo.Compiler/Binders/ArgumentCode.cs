namespace Ludo.Compiler;

/// <summary>Writes the C# that gives a method's parameters their arguments, inside an <c>ActionRun</c>.</summary>
internal static class ArgumentCode
{
    /// <summary>
    /// Assigns the variables. Simple values of a request with no body are read straight from its path and query.
    /// </summary>
    /// <param name="code">Where to write.</param>
    /// <param name="route">The route.</param>
    /// <param name="bound">The parameters that the request fills.</param>
    /// <param name="lastStatement">Gives the last statement, from the C# for the error result of binding.</param>
    public static void Write(
        CodeWriter code,
        RouteModel route,
        List<(ParameterModel Parameter, string Variable)> bound,
        Func<string, string> lastStatement
    )
    {
        var parameters = bound.ConvertAll(pair => pair.Parameter);
        var unroutedCount = parameters.Count(parameter => !IsFromRoute(parameter, route));
        var areSimple = parameters.All(IsSimple);
        var needsBinder = !areSimple || (unroutedCount > 0 && route.MayHaveBody);
        if (areSimple)
        {
            using (code.Block(needsBinder ? "if (HasNoBody)" : ""))
            {
                code.Line("var url = Url;");
                foreach (var (parameter, variable) in bound)
                    code.Line($"{variable} = {FromUrl(parameter, route)};");
                code.Line(lastStatement("url.Refusal"));
            }
        }

        if (!needsBinder)
            return;
        using (code.Block(areSimple ? "else" : ""))
        {
            code.Line("var binder = NewBinder();");
            foreach (var (parameter, variable) in bound)
                code.Line(FromBinder(parameter, variable, route, isOnlyUnrouted: unroutedCount == 1));
            code.Line(lastStatement(HasValidators(parameters) ? "await binder.Validate()" : "binder.Refusal"));
        }
    }

    public static bool IsSimple(ParameterModel parameter) =>
        parameter is { Value.IsFlags: false, Input: { Rules.Count: 0, Separator: null } };

    /// <summary>Whether binding has to be awaited. A patch runs its validators itself.</summary>
    public static bool HasValidators(IEnumerable<ParameterModel> parameters) =>
        parameters.Any(parameter => !parameter.IsPatch && parameter.Validators.Any());

    public static bool IsFromRoute(ParameterModel parameter, RouteModel route) =>
        route.CaptureFor(parameter.Name) is not null || route.ArgumentFor(parameter.Name) is { IsFixed: true };

    private static string FromBinder(ParameterModel parameter, string variable, RouteModel route, bool isOnlyUnrouted)
    {
        var input = parameter.Input!;
        var name = CodeWriter.Literal(parameter.Name);
        var given = route.ArgumentFor(parameter.Name);
        if (given is { IsFixed: true })
            return $"{variable} = {given.CodeFor(parameter)};";
        if (parameter.IsPatch)
            return $"{variable} = binder.Patch<{input.Shape.Type}>({name}, "
                + $"{BindingCode.Binder(input.Shape.Type)}.Read);";
        if (parameter.Kind == ParameterKind.Form)
            return $"{variable} = binder.Form<{input.Shape.Type}>({name}, static slot => "
                + $"{BindingCode.Read(input, "slot")});";

        var isMany = input.Shape.Item is not null;
        var slot =
            input.Shape.Kind == ShapeKind.Structure
                ? $"binder.Structure({name})"
                : $"binder.Named({name}{(isMany && isOnlyUnrouted ? ", takesJson: true" : "")})";
        var value = BindingCode.Read(
            input with
            {
                Default = given?.CodeFor(parameter) ?? (isMany ? null : input.Default),
                Shape = input.Shape with { IsNullable = parameter.IsNullable && !isMany },
            },
            "slot"
        );
        if (input.Rules.Count > 0)
            value = $"slot.Check({value}, {BindingCode.Rules(input.Rules)})";

        return $"{{ var slot = {slot}; {variable} = {value}; }}";
    }

    // From the route's fixed values, its captures or the query, in that order.
    private static string FromUrl(ParameterModel parameter, RouteModel route)
    {
        var value = parameter.Value!;
        var given = route.ArgumentFor(parameter.Name);
        if (given is { IsFixed: true })
            return given.CodeFor(parameter);

        var capture = route.Path.Captures.ToList().FindIndex(candidate => parameter.IsNamed(candidate.Name!));
        if (capture >= 0)
            return $"url.Captured{value.TypeArguments}({capture})";

        var name = CodeWriter.Literal(parameter.Name);
        var fallback = given?.CodeFor(parameter) ?? parameter.Default;
        return parameter switch
        {
            { Kind: ParameterKind.List } =>
                $"url.Many{value.TypeArguments}({name}) ?? {given?.CodeFor(parameter) ?? "[]"}",
            { Kind: ParameterKind.Collection } =>
                $"[.. url.Many{value.TypeArguments}({name}) ?? {given?.CodeFor(parameter) ?? "[]"}]",
            { IsNullable: true } when value.IsStruct =>
                $"url.Nullable{value.TypeArguments}({name}, {fallback ?? "null"})",
            _ when fallback is not null || parameter.IsNullable || value.Kind == SimpleKind.Flag =>
                $"url.Optional{value.TypeArguments}({name}, {fallback ?? "default"})",
            _ => $"url.Required{value.TypeArguments}({name})",
        };
    }

    /// <summary>The C# for an argument that Ludo supplies itself, such as the request.</summary>
    public static string Ambient(ParameterModel parameter) =>
        parameter.Kind switch
        {
            ParameterKind.Request => "Http.Request",
            ParameterKind.Context => "Http",
            ParameterKind.Cancellation => "Aborted",
            ParameterKind.Exception => $"exception as {parameter.Type}",
            _ => "result",
        };
}

namespace Ludo.Compiler;

/// <summary>Writes the C# that gives a parameter its argument, inside an <c>ActionRun</c> with a <c>UrlValues url</c> at hand.</summary>
internal static class ArgumentCode
{
    /// <summary>The argument from the route's fixed values, its captures or the query, in that order.</summary>
    public static string For(ParameterModel parameter, RouteModel route)
    {
        if (parameter.Value is not { } value) return Ambient(parameter);
        var given = route.ArgumentFor(parameter.Name);
        if (given is { IsFixed: true }) return given.CodeFor(parameter);

        var capture = route.Path.Captures.ToList().FindIndex(candidate => parameter.IsNamed(candidate.Name!));
        if (capture >= 0) return $"url.Captured{value.TypeArguments}({capture})";

        var name = CodeWriter.Literal(parameter.Name);
        var fallback = given?.CodeFor(parameter) ?? parameter.Default;
        return parameter switch
        {
            { Kind: ParameterKind.List } => $"url.Many{value.TypeArguments}({name}) ?? {given?.CodeFor(parameter) ?? "[]"}",
            { Kind: ParameterKind.Collection } => $"[.. url.Many{value.TypeArguments}({name}) ?? {given?.CodeFor(parameter) ?? "[]"}]",
            { IsNullable: true } when value.IsStruct => $"url.Nullable{value.TypeArguments}({name}, {fallback ?? "null"})",
            _ when fallback is not null || parameter.IsNullable || value.Kind == SimpleKind.Flag =>
                $"url.Optional{value.TypeArguments}({name}, {fallback ?? "default"})",
            _ => $"url.Required{value.TypeArguments}({name})",
        };
    }

    private static string Ambient(ParameterModel parameter) => parameter.Kind switch
    {
        ParameterKind.Request => "Http.Request",
        ParameterKind.Context => "Http",
        ParameterKind.Cancellation => "Aborted",
        ParameterKind.Exception => $"exception as {parameter.Type}",
        _ => "result",
    };
}

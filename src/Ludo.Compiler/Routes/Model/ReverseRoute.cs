namespace Ludo.Compiler;

/// <summary>
/// A method of <c>Routes</c>: the routes of one action, and the parameters that choose among them and fill them in.
/// </summary>
internal sealed record ReverseRoute(
    string Controller,
    string Action,
    List<RouteModel> Routes,
    List<ReverseParameter> Parameters
)
{
    public string Name => $"{Controller}.{Action}";

    /// <summary>The overload that also takes the action's records, if a link to it can have any.</summary>
    public ReverseRoute? WithRecords { get; private init; }

    public static List<ReverseRoute> AllOf(EmitModel set)
    {
        var actions = set
            .Routes.Where(route => route.Target is ActionTarget)
            .GroupBy(route => route.Target.Name)
            .Select(routes => OfAction((ActionTarget)routes.First().Target, [.. routes]));
        var unrouted = set.Unrouted.Select(target => OfAction(target, []));
        var assets = set
            .Routes.Where(route => route.Target is StaticTarget { AssetsAction: not null })
            .GroupBy(route => ((StaticTarget)route.Target).AssetsAction!)
            .Select(routes => OfAssets(routes.Key, [.. routes]));
        return [.. actions, .. unrouted, .. assets];
    }

    private static ReverseRoute OfAssets(string action, List<RouteModel> routes) =>
        new("Assets", action, routes, [new ReverseParameter(TextParameter("file"), false, null)]);

    private static ParameterModel TextParameter(string name) =>
        new(name, ParameterKind.Value, "string", "string", SimpleType.Text, false, null, default);

    private static ReverseRoute OfAction(ActionTarget target, List<RouteModel> routes)
    {
        var all = target.Action.Method.Parameters;
        var method = Taking([.. all.Where(parameter => parameter.Value is not null)], target, routes);
        var withoutBody = routes.FindAll(route => route.Line.Method is not ("POST" or "PUT" or "PATCH"));
        if (!all.Any(IsRecord) || (withoutBody.Count == 0 && routes.Count > 0))
            return method;

        var linkable = all.Where(parameter => parameter.Value is not null || IsRecord(parameter));
        return method with { WithRecords = Taking([.. linkable], target, withoutBody) };
    }

    // A dictionary and a list of records count too.
    private static bool IsRecord(ParameterModel parameter) =>
        parameter is { Value: null, IsPatch: false, Input.Shape: { } shape }
        && shape.AndItems().Last().Kind != ShapeKind.Upload;

    private static ReverseRoute Taking(List<ParameterModel> own, ActionTarget target, List<RouteModel> routes)
    {
        var parameters = own.Where(parameter => !IsAlwaysTheSame(parameter, routes))
            .Select(parameter => ForOwn(parameter, routes))
            .ToList();

        // C# allows defaults only at the end, and the action's order is kept.
        var required = parameters.FindLastIndex(parameter => parameter.Default is null) + 1;
        for (var i = 0; i < required; i++)
            parameters[i] = parameters[i] with { Default = null };

        // What the routes give to interceptors, and the format.
        var routedNames = routes
            .SelectMany(route =>
                route
                    .Path.Captures.Select(capture => capture.Name!)
                    .Concat(route.Arguments.Where(given => given.IsFixed).Select(given => given.Name))
            )
            .Distinct(StringComparer.OrdinalIgnoreCase)
            .Where(name => !own.Any(parameter => parameter.IsNamed(name)))
            .ToList();
        var members = routedNames
            .Select(name =>
                own.Select(parameter => ForMember(parameter, name)).FirstOrDefault(found => found is not null)
            )
            .OfType<ReverseParameter>()
            .Where(member => !IsAlwaysTheSame(member.Source, routes))
            .ToList();
        var extras = routedNames
            .Where(name => !members.Exists(member => member.Source.IsNamed(name)))
            .Select(name => target.Named(name).FirstOrDefault() ?? TextParameter(name))
            .Where(parameter => !IsAlwaysTheSame(parameter, routes))
            .ToLookup(parameter => routes.All(route => route.CaptureFor(parameter.Name) is not null));
        parameters.InsertRange(
            required,
            extras[true].Select(parameter => new ReverseParameter(parameter, false, null) { IsExtra = true })
        );
        parameters.AddRange(
            extras[false].Select(parameter => new ReverseParameter(parameter, true, "null") { IsExtra = true })
        );
        return new ReverseRoute(target.Controller, target.Action.Name, routes, [.. parameters, .. members]);
    }

    private static ReverseParameter? ForMember(ParameterModel record, string name)
    {
        if (record.Members.FirstOrDefault(member => member.IsNamed(name)) is not { } source)
            return null;
        if (record.OwnMembers.First(member => member.FieldName == source.Name) is not { Getter: { } getter } declared)
            return null;

        var access = record.Input!.Shape.IsNullable ? "?." : ".";
        return new ReverseParameter(source, declared.Shape.IsNullable || record.Input.Shape.IsNullable, null)
        {
            IsExtra = true,
            Member = CodeWriter.Identifier(record.Name) + access + CodeWriter.Identifier(getter),
        };
    }

    private static bool IsAlwaysTheSame(ParameterModel parameter, List<RouteModel> routes)
    {
        string? FixedValue(RouteModel route) =>
            route.ArgumentFor(parameter.Name) is { IsFixed: true } given ? given.CodeFor(parameter) : null;

        return routes.Select(FixedValue).Distinct().ToList() is [not null];
    }

    private static ReverseParameter ForOwn(ParameterModel parameter, List<RouteModel> routes)
    {
        if (parameter.Value is null)
            return new ReverseParameter(parameter, parameter.Input!.Shape.IsNullable, null);
        if (parameter.IsList)
            return new ReverseParameter(parameter, true, "null");
        var inEveryPath = routes.Count > 0 && routes.All(route => route.CaptureFor(parameter.Name) is not null);
        var routeDefault = routes
            .Select(route => route.ArgumentFor(parameter.Name))
            .FirstOrDefault(given => given is { IsFixed: false })
            ?.CodeFor(parameter);
        var fallback = routeDefault ?? parameter.Default;
        if (inEveryPath)
            return new ReverseParameter(parameter, parameter.IsNullable && fallback is not null, fallback);
        if (fallback is not null && (routeDefault is null || parameter.Value!.Kind != SimpleKind.Other))
            return new ReverseParameter(parameter, parameter.IsNullable, fallback);

        // A form's fields give these their values, so its link need not.
        var hasBody = routes.Take(1).All(route => route.Line.Method is "POST" or "PUT" or "PATCH" or "*");
        return parameter.IsNullable || fallback is not null || hasBody
            ? new ReverseParameter(parameter, true, "null")
            : new ReverseParameter(parameter, false, parameter.Value!.Kind == SimpleKind.Flag ? "false" : null);
    }
}

/// <summary>A parameter of a reverse route. <see cref="Default"/> is C#.</summary>
internal sealed record ReverseParameter(ParameterModel Source, bool IsNullable, string? Default)
{
    /// <summary>Whether it is not the action's own, and so only chooses a route and never reaches the query.</summary>
    public bool IsExtra { get; init; }

    /// <summary>
    /// For a record's member that a route fills, the C# that reads it. The method has no such parameter.
    /// </summary>
    public string? Member { get; init; }

    public string Identifier => CodeWriter.Identifier(Source.Name);

    public string Type =>
        Source switch
        {
            { Value: null } => Source.Input!.Shape.Type,
            { IsList: true } => $"global::System.Collections.Generic.IEnumerable<{Source.Value.Type}>",
            _ => Source.Value.Type,
        } + (IsNullable ? "?" : "");

    /// <summary>The argument, once it is known not to be null.</summary>
    public string Value => IsNullable && Source.Value!.IsStruct ? Identifier + ".Value" : Identifier;
}

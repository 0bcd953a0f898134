namespace Ludo.Compiler;

/// <summary>Lists what templates can link to.</summary>
internal static class LinkIndexBuilder
{
    /// <summary>The file that the build writes, with the path of each static file on a line.</summary>
    public const string StaticFileList = "ludo-static-files.txt";

    public static LinkIndex Build(RouteSet routes, IEnumerable<SourceFile> lists)
    {
        var actions = ReverseRoute.AllOf(EmitModel.Of(routes)).Select(method => ToTarget(method, routes.Library));
        var served = routes.Routes.Where(route => route.Target is StaticTarget).ToList();
        var files = lists
            .SelectMany(list => list.Text.Split('\n'))
            .Select(path => path.Replace('\\', '/'))
            .Select(path => served.Select(route => LinkTo(path, route)).FirstOrDefault(link => link is not null))
            .OfType<FileTarget>()
            .Select(file => file with { Expression = Library.Mark(routes.Library, file.Expression) });
        var moduleActions = routes
            .Routes.Where(route => route.NameInLibrary is not null)
            .Select(route => new ModuleAction(route.Line.Origin!.Library, route.NameInLibrary!, route.Target.Name))
            .Distinct();
        return new LinkIndex([.. actions], [.. files], routes.HasErrors) { ModuleActions = [.. moduleActions] };
    }

    private static LinkTarget ToTarget(ReverseRoute method, string? library)
    {
        var code = "global::Routes." + string.Join(".", method.Name.Split('.').Select(CodeWriter.Identifier));
        var parameters = method.Parameters.Select(parameter => new LinkParameter(
            parameter.Source.Name,
            parameter.Source.Value!,
            parameter.Source.IsList,
            IsOptional: parameter.Default is not null
        ));
        var scriptRoutes = method.Routes.Where(route =>
            route is { Target: ActionTarget, Path.Host: [] or [LiteralPart] }
        );
        return new LinkTarget(method.Name, code, [.. parameters])
        {
            Routes = [.. scriptRoutes.Select(Describe)],
            Library = library,
            ById = library is null && method.WithRecords is null ? FindIdPath(method) : null,
            TakesUploads = method.Routes.Any(route => route.Target is ActionTarget { TakesUploads: true }),
        };
    }

    private static IdPath? FindIdPath(ReverseRoute method)
    {
        if (method.Routes is not [{ Target: ActionTarget, Path.Host: [], Arguments: [], NeedsCheck: false } route])
            return null;
        if (
            method.Parameters
            is not [{ IsNullable: false, Source: { IsList: false, Value: { Kind: SimpleKind.Integer } number } }]
        )
            return null;
        return route.Path.Parts.ToList() switch
        {
            [LiteralPart before, CapturePart { Name: not null, Regex: null }] => Around(before.Text, ""),
            [LiteralPart before, CapturePart { Name: not null, Regex: null }, LiteralPart after] => Around(
                before.Text,
                after.Text
            ),
            _ => null,
        };

        IdPath? Around(string before, string after) =>
            (before + after).IndexOfAny(['&', '<', '>', '"', '\'']) < 0 ? new(number.Type, before, after) : null;
    }

    private static LinkRoute Describe(RouteModel route) =>
        new(
            route.LinkMethod,
            route.Path.Host is [LiteralPart host] ? host.Text : null,
            [
                .. route.Path.Parts.Select(part =>
                    part switch
                    {
                        CapturePart { Name: { } name } capture => new LinkPart(
                            name,
                            IsCapture: true,
                            capture.SpansSegments
                        ),
                        CapturePart unnamed => new LinkPart(unnamed.Regex == ".*" ? "" : "_"),
                        _ => new LinkPart(((LiteralPart)part).Text),
                    }
                ),
            ],
            [.. route.Arguments.Where(argument => argument.IsFixed).Select(argument => argument.Name)]
        );

    private static FileTarget? LinkTo(string path, RouteModel route)
    {
        var target = (StaticTarget)route.Target;
        var folder = target.Folder.Length == 0 ? "" : target.Folder + "/";
        if (
            !path.StartsWith(folder, StringComparison.Ordinal)
            || (target.File is not null && path != folder + target.File)
        )
            return null;

        var encoded = string.Join("/", path.Substring(folder.Length).Split('/').Select(Uri.EscapeDataString));
        var captures = route.Path.Parts.OfType<CapturePart>();
        if (captures.Any(capture => !RouteRegex.IsMatch(capture.Regex ?? "[^/]+", encoded)))
            return null;
        var url = string.Concat(route.Path.Parts.Select(part => (part as LiteralPart)?.Text ?? encoded));
        var host = route.Path.Host is [LiteralPart name] ? name.Text : null;
        return new FileTarget(
            "/" + path,
            $"{Code.Services}Calls.Create(\"GET\", {CodeWriter.Literal(url)}, {CodeWriter.Literal(host)}, "
                + $"{CodeWriter.Literal(path)})"
        );
    }
}

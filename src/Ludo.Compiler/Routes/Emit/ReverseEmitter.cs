namespace Ludo.Compiler;

/// <summary>
/// Writes the <c>Routes</c> class. Its groups are properties, so that <c>Routes.Chat.Chat()</c> compiles.
/// </summary>
internal sealed class ReverseEmitter(PatternTable patterns, string? library)
{
    private readonly CodeWriter code = Code.NewFile();

    public string Emit(List<ReverseRoute> methods)
    {
        var byGroup = methods.ToLookup(method => method.Controller);
        var groups = byGroup.SelectMany(group => Ancestors(group.Key)).Distinct().ToList();
        var children = groups.ToLookup(group => group.Substring(0, Math.Max(0, group.LastIndexOf('.'))));
        var types = groups.ToDictionary(group => group, group => group.Replace("_", "__").Replace('.', '_') + "Routes");
        void WriteGroups(string parent, string modifiers)
        {
            foreach (var group in children[parent])
                code.Line(
                    $"{modifiers} global::LudoGenerated.{types[group]} "
                        + $"{CodeWriter.Identifier(group.Split('.')[^1])} => default;"
                );
        }

        code.Line("/// <summary>Links to the actions of conf/routes.</summary>");
        using (code.Block("internal static class Routes"))
            WriteGroups("", "public static");
        using (code.Block("namespace LudoGenerated"))
        {
            foreach (var group in groups)
            {
                using (code.Block($"internal readonly struct {types[group]}"))
                {
                    WriteGroups(group, "public");
                    foreach (var method in byGroup[group].Where(method => !types.ContainsKey(method.Name)))
                        WriteOverloads(method);
                }
            }

            QueryEmitter.WriteClasses(code, methods.Select(method => method.WithRecords).OfType<ReverseRoute>());
        }

        return code.ToString();
    }

    private static IEnumerable<string> Ancestors(string group) =>
        group.Split('.').Select((_, i) => string.Join(".", group.Split('.').Take(i + 1)));

    private static string AreEqual(ReverseParameter parameter, string value) =>
        $"global::System.Collections.Generic.EqualityComparer<{parameter.Type}>.Default"
        + $".Equals({parameter.Identifier}, {value})";

    private void WriteOverloads(ReverseRoute method)
    {
        WriteMethod(method);

        // An argument such as null, which fits both, goes on meaning the simple parameter.
        if (method.WithRecords is { } overload)
            WriteMethod(overload, "[global::System.Runtime.CompilerServices.OverloadResolutionPriority(-1)] ");
    }

    private void WriteMethod(ReverseRoute method, string attribute = "")
    {
        var lines = string.Join(", ", method.Routes.Select(route => $"{route.Line.Method} {route.Line.PathText.Text}"));
        var parameters = method
            .Parameters.Where(parameter => parameter.Member is null)
            .Select(parameter =>
                $"{parameter.Type} {parameter.Identifier}{(parameter.Default is null ? "" : " = " + parameter.Default)}"
            );
        var printable = new string([.. lines.Where(c => c is >= ' ' and <= '~')]);
        code.Line($"/// <summary>{System.Security.SecurityElement.Escape(printable)}</summary>");
        var name = CodeWriter.Identifier(method.Action);
        using (code.Block($"{attribute}public global::Ludo.Call {name}({string.Join(", ", parameters)})"))
        {
            code.Line($"var __url = new {Code.Services}UrlBuilder(stackalloc char[128]);");
            foreach (var parameter in method.Parameters.Where(parameter => parameter.Member is not null))
                code.Line($"{parameter.Type} {parameter.Identifier} = {parameter.Member};");
            foreach (var route in method.Routes)
            {
                var conditions = string.Join(" && ", Conditions(method, route));
                using (code.Block(conditions.Length == 0 ? "" : $"if ({conditions})"))
                    WriteRoute(method, route);
            }

            code.Line($"throw __url.NoRoute({CodeWriter.Literal(method.Name)});");
        }
    }

    private static IEnumerable<string> Conditions(ReverseRoute method, RouteModel route)
    {
        if (route.Target is StaticTarget { File: { } file })
        {
            yield return $"file == {CodeWriter.Literal(file)}";
            yield break;
        }

        foreach (
            var parameter in method.Parameters.Where(parameter =>
                parameter.Source is { IsList: false, Value: not null }
            )
        )
        {
            var name = parameter.Source.Name;
            if (route.CaptureFor(name) is not null)
            {
                if (parameter.IsNullable)
                    yield return $"{parameter.Identifier} is not null";
            }
            else if (route.ArgumentFor(name) is { IsFixed: true } given)
            {
                // With no format asked for, and no route without one, the first will do.
                var acceptsNull =
                    parameter is { IsExtra: true, Member: null }
                    && method.Routes.All(other =>
                        other.CaptureFor(name) is not null || other.ArgumentFor(name) is not null
                    );
                var isEqual = AreEqual(parameter, given.CodeFor(parameter.Source));
                yield return acceptsNull ? $"({parameter.Identifier} is null || {isEqual})" : $"({isEqual})";
            }
            else if (parameter is { IsExtra: true, Member: null })
            {
                yield return $"{parameter.Identifier} is null";
            }
        }
    }

    private void WriteRoute(ReverseRoute method, RouteModel route)
    {
        ReverseParameter For(CapturePart capture) =>
            route.Target is StaticTarget
                ? method.Parameters[0]
                : method.Parameters.First(parameter => parameter.Source.IsNamed(capture.Name!));

        code.Line($"__url.Start({(route.NeedsCheck ? "check: true" : "")});");
        if (route.Path.Host.OfType<CapturePart>().ToList() is [{ Name: not null } host] && route.Target is ActionTarget)
            code.Line(
                $"__url.Host{For(host).Source.Value!.TypeArguments}({CodeWriter.Literal(host.Name)}, "
                    + $"{For(host).Value}, {patterns.Host(route.Path)});"
            );
        else if (route.Path.Host is [LiteralPart])
            code.Line($"__url.Host({patterns.Host(route.Path)});");

        var retry =
            $"}} while (__url.Retry({MatcherEmitter.Instance}, {route.Index}, "
            + $"{MatcherEmitter.MethodsCode(route.LinkRequest)}));";
        using (code.Block(route.NeedsCheck ? "do" : "", route.NeedsCheck ? retry : "}"))
        {
            foreach (var part in route.Path.Parts)
            {
                code.Line(
                    part switch
                    {
                        LiteralPart literal => $"__url.Literal({CodeWriter.Literal(literal.Text)});",
                        CapturePart { Name: null } unnamed =>
                            $"__url.Literal({(unnamed.Regex == ".*" ? "\"\"" : "\"_\"")});",
                        _ => WriteValue((CapturePart)part, For((CapturePart)part)),
                    }
                );
            }
        }

        using (code.Block("if (__url.Fits)"))
        {
            if (route.Target is ActionTarget)
                WriteQuery(method, route);
            var file = route.Target is StaticTarget files ? $", {CodeWriter.Literal(files.Folder + "/")} + file" : "";
            code.Line(
                $"return {Library.Mark(library, $"__url.ToCall({CodeWriter.Literal(route.LinkMethod)}{file})")};"
            );
        }
    }

    private string WriteValue(CapturePart capture, ReverseParameter parameter) =>
        $"__url.Value{parameter.Source.Value!.TypeArguments}({CodeWriter.Literal(capture.Name)}, {parameter.Value}"
        + (capture.Regex is null ? "" : $", {patterns.Test(capture.Regex)}")
        + (capture.SpansSegments ? ", spansSegments: true);" : ");");

    private void WriteQuery(ReverseRoute method, RouteModel route)
    {
        foreach (var parameter in method.Parameters.Where(parameter => !parameter.IsExtra))
        {
            var source = parameter.Source;
            var given = route.ArgumentFor(source.Name);
            if (route.CaptureFor(source.Name) is not null || given is { IsFixed: true })
                continue;

            if (source.Value is null)
            {
                QueryEmitter.WriteParameter(code, method, route, parameter);
                continue;
            }

            var name = CodeWriter.Literal(source.Name);
            string Query(string value) => $"__url.Query{source.Value!.TypeArguments}({name}, {value});";
            var blank = $"__url.Query{SimpleType.Text.TypeArguments}({name}, \"\");";
            if (source.IsList)
            {
                code.Line(
                    $"if ({parameter.Identifier} is not null) foreach (var __item in {parameter.Identifier}) "
                        + $"{Query("__item")}"
                );
                continue;
            }

            // What the action would get anyway is left out; a null that replaces a default is sent blank.
            var implied = given?.CodeFor(source) ?? source.Default;
            if (source is { IsNullable: false, Value.Kind: SimpleKind.Flag })
                implied ??= "false";
            using (code.Block(implied is null ? "" : $"if (!{AreEqual(parameter, implied)})"))
            {
                code.Line(
                    parameter.IsNullable || !source.Value!.IsStruct
                        ? $"if ({parameter.Identifier} is not null) {Query(parameter.Value)}"
                        : Query(parameter.Value)
                );
                if (
                    implied is not null
                    && source is { IsNullable: true, Value.IsStruct: true }
                    && parameter.Default != "null"
                )
                    code.Line($"else {blank}");
            }
        }
    }
}

namespace Ludo.Compiler;

/// <summary>Writes the code that puts records into the query of a link, through a <c>QueryWriter</c>.</summary>
internal static class QueryEmitter
{
    private const string Writer = Code.Services + "QueryWriter";

    /// <summary>Writes a class for each record that a link takes, or that such a record holds.</summary>
    public static void WriteClasses(CodeWriter code, IEnumerable<ReverseRoute> methods)
    {
        var structures = methods
            .SelectMany(method => method.Parameters)
            .SelectMany(parameter => parameter.Source.Structures)
            .GroupBy(structure => structure.Type, (_, same) => same.First());
        foreach (var structure in structures)
        {
            using (code.Block($"internal static class {Code.NameFor("Query", structure.Type)}"))
            using (code.Block($"public static void Write({Writer} query, {structure.Type} value)"))
                WriteMembers(code, structure);
        }
    }

    /// <summary>Writes the statements that add one parameter to the link's query.</summary>
    public static void WriteParameter(
        CodeWriter code,
        ReverseRoute method,
        RouteModel route,
        ReverseParameter parameter
    )
    {
        var source = parameter.Source;
        var shape = source.Input!.Shape;
        var hasPrefix = shape.Kind != ShapeKind.Structure || HasAmbiguousMember(method, source);
        var routed = source
            .Members.Where(member => ArgumentCode.IsFromRoute(member, route))
            .Select(member => CodeWriter.Literal(member.Name));
        var prefix = CodeWriter.Literal(hasPrefix ? source.Name : "");
        using (code.Block(""))
        {
            code.Line($"var __query = new {Writer}({prefix}, [{string.Join(", ", routed)}]);");
            code.Line(Statement(shape, "__query", parameter.Identifier, mustAppear: hasPrefix));
            code.Line("__url.Query(__query);");
        }
    }

    // A member needs its parameter's name before it if another parameter would take its field, or if its own name
    // would be read as that prefix.
    private static bool HasAmbiguousMember(ReverseRoute method, ParameterModel parameter)
    {
        var otherNames = method
            .Parameters.Where(other => other.Source != parameter && !other.IsExtra)
            .SelectMany(other => other.Source.OwnMembers.Select(member => member.Name).Append(other.Source.Name))
            .ToList();
        return parameter.OwnMembers.Any(member =>
            otherNames.Contains(member.Name, StringComparer.OrdinalIgnoreCase)
            || (parameter.IsNamed(member.Name) && member.Shape.Kind != ShapeKind.Value)
        );
    }

    private static void WriteMembers(CodeWriter code, StructureModel structure)
    {
        static string ValueOf(MemberModel member) =>
            member.Getter is null ? "default" : $"value.{CodeWriter.Identifier(member.Getter)}";

        foreach (var (name, type) in structure.Derived?.Types ?? [])
        {
            using var chosen = code.Block($"if (value.GetType() == typeof({type}))");
            code.Line(
                $"query.Member({CodeWriter.Literal(structure.Derived!.Member)}, {CodeWriter.Literal(name)}, "
                    + $"static (inner, item) => inner.Value{SimpleType.Text.TypeArguments}(item));"
            );
            if (type != structure.Type)
                code.Line($"{Code.NameFor("Query", type)}.Write(query, ({type})value);").Line("return;");
        }

        if (structure.Members.Any(member => member.HasInitializer))
            code.Line($"var defaults = {structure.Creation(ValueOf, member => !member.HasInitializer)};");
        foreach (var member in structure.Members.Where(member => member.Getter is not null))
        {
            var fallback = FallbackOf(member);
            var statement = Statement(member.Shape, "inner", "item", fallback is not null, member.Separator);
            string?[] arguments =
            [
                CodeWriter.Literal(member.FieldName),
                ValueOf(member),
                fallback,
                $"static (inner, item) => {{ {statement} }}",
            ];
            code.Line($"query.Member<{member.Shape.FullType}>({string.Join(", ", arguments.OfType<string>())});");
        }
    }

    private static string? FallbackOf(MemberModel member) =>
        member switch
        {
            { HasInitializer: true } => $"defaults.{CodeWriter.Identifier(member.Name)}",
            { Default: { } given } => given,
            { Shape: not { Kind: ShapeKind.Value, IsNullable: false } } => null,
            { Shape.Simple.Kind: SimpleKind.Flag } or { Shape.Simple.IsFlags: true, IsRequired: false } => "default",
            _ => null,
        };

    private static string Statement(Shape shape, string writer, string value, bool mustAppear, string? separator = null)
    {
        static string Flag(bool isSet) => isSet ? "true" : "false";
        string Items() => $"static (inner, item) => {{ {Statement(shape.Item!, "inner", "item", mustAppear: true)} }}";

        var present = shape is { IsNullable: true, IsStruct: true } ? value + ".Value" : value;
        var statement = shape.Kind switch
        {
            ShapeKind.Value when !shape.Simple!.IsJsonOnly =>
                $"{writer}.Value{shape.Simple!.TypeArguments}({present});",
            ShapeKind.List when separator is not null =>
                $"{writer}.Joined<{shape.Item!.FullType}>({present}, {Items()}, {CodeWriter.Literal(separator)});",
            ShapeKind.List when shape.Item!.Kind != ShapeKind.Upload => $"{writer}.List<{shape.Item.FullType}>("
                + $"{present}, {Items()}, isSimple: {Flag(shape.Item.Kind == ShapeKind.Value)});",
            ShapeKind.Map => $"{writer}.Map<{shape.Simple!.Type}, {shape.Simple.Format}, "
                + $"{shape.Item!.FullType}>({present}, {Items()});",
            ShapeKind.Structure => $"{writer}.Structure<{shape.Type}>({present}, "
                + $"global::LudoGenerated.{Code.NameFor("Query", shape.Type)}.Write, "
                + $"mustAppear: {Flag(mustAppear || shape.IsNullable)});",
            _ => "{ }",
        };
        return shape is { IsStruct: true, IsNullable: false } ? statement : $"if ({value} is not null) {statement}";
    }
}

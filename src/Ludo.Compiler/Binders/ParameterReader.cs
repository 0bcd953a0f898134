using Microsoft.CodeAnalysis;

namespace Ludo.Compiler;

/// <summary>Decides from its type how a parameter is bound.</summary>
internal static class ParameterReader
{
    public static ParameterModel Read(IParameterSymbol parameter)
    {
        var declared = parameter.Type;
        var hasNullDefault =
            parameter is { HasExplicitDefaultValue: true, ExplicitDefaultValue: null, Type.IsReferenceType: true };
        var isNullableStruct = !ReferenceEquals(ShapeReader.WithoutNullable(declared), declared);
        var isNullable =
            declared.NullableAnnotation == NullableAnnotation.Annotated || isNullableStruct || hasNullDefault;
        var model = new ParameterModel(
            parameter.Name,
            parameter.RefKind == RefKind.None ? Ambient(declared) : ParameterKind.Unbound,
            declared.ToCode(),
            declared.ToDisplayString(SymbolDisplayFormat.MinimallyQualifiedFormat),
            null,
            isNullable,
            ShapeReader.DefaultOf(parameter),
            SymbolPath.Of(parameter)
        );
        if (
            model.Kind != ParameterKind.Unbound
            || parameter is not { RefKind: RefKind.None, ContainingSymbol.DeclaredAccessibility: Accessibility.Public }
        )
            return model;
        var attributeError = ShapeReader.IsUnbound(parameter.GetAttributes())
            ? $"[NoBinding] is for a member of a record or a class. Remove '{model.Name}'."
            : MvcAttributeError(parameter);
        if (attributeError is not null)
        {
            var error = new DiagnosticInfo(ControllerDiagnostics.BadBindingAttribute, default, attributeError)
            {
                Declaration = model.Declaration,
            };
            return model with { Error = error };
        }

        var shapes = new ShapeReader();
        var isPatch = declared.Is("Ludo.Forms.Patch");
        var formType =
            declared is INamedTypeSymbol { TypeArguments: [var inner] } && (isPatch || declared.Is("Ludo.Form"))
                ? inner
                : null;
        var input = shapes.Member(parameter, formType ?? declared, parameter.GetAttributes());
        if (shapes.Error is not null)
            return model with { Error = shapes.Error };
        if (input is null || (formType is not null && input.Shape.Kind != ShapeKind.Structure))
            return model;

        if (isPatch && PatchError(input.Shape, shapes.Structures) is { } lost)
            return model with { Error = lost };

        var shape = input.Shape with { IsNullable = model.IsNullable && formType is null };
        var (kind, value) = shape switch
        {
            _ when formType is not null => (ParameterKind.Form, null),
            { Kind: ShapeKind.Value } => (ParameterKind.Value, shape.Simple),
            { Kind: ShapeKind.List, Item: { Kind: ShapeKind.Value } item }
                when !(item.IsStruct && item.IsNullable) && !shape.IsStruct && !BindingCode.IsSetInterface(shape) => (
                shape.NeedsCopy ? ParameterKind.Collection : ParameterKind.List,
                item.Simple
            ),
            _ => (ParameterKind.Structure, null),
        };
        return model with
        {
            Kind = kind,
            Value = value,
            IsPatch = isPatch,
            Input = input with { Shape = shape, AllowsEmpty = true },
            Structures = [.. shapes.Structures],
        };
    }

    // A list is replaced whole, so its items are never copied.
    private static DiagnosticInfo? PatchError(Shape root, List<StructureModel> structures)
    {
        List<string> merged = [root.Type];
        for (var i = 0; i < merged.Count; i++)
        {
            var structure = structures.First(each => each.Type == merged[i]);
            if (structure.Uncopied is var (name, declaration))
            {
                var message =
                    $"A patch makes a new value, and could not keep '{name}' in it. "
                    + "Give it a public getter, and a public setter or a parameter of the constructor of its type.";
                return new(ControllerDiagnostics.LostByPatch, default, message) { Declaration = declaration };
            }

            var inner = structure
                .Members.SelectMany(member => member.Shape.AndItems().TakeWhile(shape => shape.Kind != ShapeKind.List))
                .Where(shape => shape.Kind == ShapeKind.Structure)
                .Select(shape => shape.Type)
                .Concat(structure.Derived?.Types.Select(derived => derived.Type) ?? []);
            merged.AddRange([.. inner.Except(merged)]);
        }

        return null;
    }

    // Ignoring [FromHeader] would let the query fill a parameter that its author believes to be a header.
    private static string? MvcAttributeError(IParameterSymbol parameter)
    {
        const string From = "Microsoft.AspNetCore.Mvc.From";
        var names = parameter.GetAttributes().Select(attribute => attribute.AttributeClass?.FullName() ?? "");
        if (names.FirstOrDefault(name => name.StartsWith(From, StringComparison.Ordinal)) is not { } found)
            return null;
        var source = found.Substring(From.Length).Replace("Attribute", "");
        return $"Ludo does not read [From{source}]. "
            + source switch
            {
                "Header" => $"Remove '{parameter.Name}', and read Request.Headers.",
                "Services" => $"Take '{parameter.Name}' through the constructor.",
                _ => $"Remove it: '{parameter.Name}' is bound by its name, from the path, the query or the body.",
            };
    }

    private static ParameterKind Ambient(ITypeSymbol type) =>
        type.DerivesFrom("System.Exception")
            ? ParameterKind.Exception
            : type.FullName() switch
            {
                "Microsoft.AspNetCore.Http.HttpRequest" => ParameterKind.Request,
                "Microsoft.AspNetCore.Http.HttpContext" => ParameterKind.Context,
                "Microsoft.AspNetCore.Http.IResult" => ParameterKind.Result,
                "System.Threading.CancellationToken" => ParameterKind.Cancellation,
                _ => ParameterKind.Unbound,
            };
}

using Microsoft.CodeAnalysis;

namespace Ludo.Compiler;

/// <summary>Reads the signature of an action or an interceptor.</summary>
internal static class MethodReader
{
    private const string Result = "Microsoft.AspNetCore.Http.IResult";

    public static MethodModel Read(IMethodSymbol method) =>
        new(
            method.Name,
            method.ContainingType.ToCode(),
            method.IsStatic,
            ShapeOf(method),
            [.. method.Parameters.Select(ParameterReader.Read)]
        )
        {
            UsesParams = UsesParams(method),
        };

    private static bool? UsesParams(IMethodSymbol method)
    {
        if (method.DeclaringSyntaxReferences.IsEmpty)
            return null;

        var members = ControllerReader.UserClasses(method.ContainingType).SelectMany(type => type.GetMembers());
        return NamesParams(method) || members.Where(IsHelper).Any(NamesParams);
    }

    private static bool IsHelper(ISymbol member) =>
        member
            is IPropertySymbol
                or IMethodSymbol { DeclaredAccessibility: not Accessibility.Public, MethodKind: MethodKind.Ordinary };

    private static bool NamesParams(ISymbol member) =>
        member.DeclaringSyntaxReferences.Any(reference =>
            reference.GetSyntax().DescendantTokens().Any(token => token.ValueText == "Params")
        );

    private static ReturnShape ShapeOf(IMethodSymbol method)
    {
        var type = method.ReturnType;
        if (method.ReturnsVoid)
            return method.IsAsync ? ReturnShape.Other : ReturnShape.Void;
        if (IsResult(type))
            return ReturnShape.Result;
        if (!type.Is("System.Threading.Tasks.Task") && !type.Is("System.Threading.Tasks.ValueTask"))
            return ReturnShape.Other;
        return ((INamedTypeSymbol)type).TypeArguments switch
        {
            [] => ReturnShape.Task,
            [var value] when value.Is(Result) => ReturnShape.TaskOfIResult,
            [var value] when IsResult(value) => ReturnShape.TaskOfResult,
            _ => ReturnShape.Other,
        };
    }

    // The C# compiler reports a type that it cannot find.
    private static bool IsResult(ITypeSymbol type) => type.TypeKind == TypeKind.Error || type.Implements(Result);
}

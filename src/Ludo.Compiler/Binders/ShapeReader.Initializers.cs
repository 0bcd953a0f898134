using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Ludo.Compiler;

// The initial values of properties and fields, which a member keeps when a request leaves it out.
internal sealed partial class ShapeReader
{
    private static bool HasInitializer(ISymbol member) =>
        member.Locations is [{ IsInMetadata: true }, ..] ? MayHaveInitializer(member) : DeclaresInitializer(member);

    // A library's initializers cannot be seen. Where having none means false or null, assuming one changes nothing
    // else.
    private static bool MayHaveInitializer(ISymbol member) =>
        member.DeclaredType()
            is { SpecialType: SpecialType.System_Boolean }
                or { NullableAnnotation: NullableAnnotation.Annotated };

    // An empty string or null! only silences the compiler, and is not a default.
    private static bool DeclaresInitializer(ISymbol member) =>
        InitializerOf(member) is { } value
        && !value.IsKind(SyntaxKind.SuppressNullableWarningExpression)
        && value.ToString() is not ("\"\"" or "string.Empty" or "String.Empty");

    private static ExpressionSyntax? InitializerOf(ISymbol member) =>
        member
            .DeclaringSyntaxReferences.Select(reference =>
                reference.GetSyntax() switch
                {
                    PropertyDeclarationSyntax property => property.Initializer?.Value,
                    VariableDeclaratorSyntax variable => variable.Initializer?.Value,
                    _ => null,
                }
            )
            .FirstOrDefault(value => value is not null);
}

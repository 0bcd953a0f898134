using Microsoft.CodeAnalysis;

namespace Ludo.Compiler;

// Validation attributes, and the validators of [ValidatedBy].
internal sealed partial class ShapeReader
{
    // [Required] comes first, since nothing more is said of a value that is missing.
    private static EquatableArray<string> RulesOf(IEnumerable<AttributeData> attributes) =>
        [
            .. attributes
                .Where(found =>
                    found is { AttributeConstructor: not null, AttributeClass: { } type }
                    && type.DerivesFrom(Symbols.Annotations + "ValidationAttribute")
                )
                .OrderBy(found => !found.AttributeClass.Is(Symbols.Annotations + "RequiredAttribute"))
                .Select(RuleCode),
        ];

    private static string RuleCode(AttributeData attribute)
    {
        var message = NamedArgument(attribute, "ErrorMessage") as string;
        return $"new({AttributeCode.Create(attribute)}, {CodeWriter.Literal(message)})";
    }

    private IEnumerable<Construction> ValidatorsOf(INamedTypeSymbol type)
    {
        var validators = type.AndBases()
            .Reverse()
            .SelectMany(each => each.GetAttributes())
            .Where(found => found.AttributeClass.Is("Ludo.Forms.ValidatedByAttribute"))
            .Select(found => found.AttributeClass!.TypeArguments[0])
            .OfType<INamedTypeSymbol>();
        foreach (var validator in validators)
        {
            var construction = ConstructionReader.Read(validator, CanName);
            var fits = validator.AllInterfaces.Any(contract =>
                contract.Is("Ludo.Forms.IFormValidator")
                && type.AndBases()
                    .Concat(type.AllInterfaces)
                    .Contains(contract.TypeArguments[0], SymbolEqualityComparer.Default)
            );
            var reason = fits ? construction.UnusableReason : $"must implement IFormValidator<{type.Name}>.";
            if (reason is not null)
                Reject(ControllerDiagnostics.BadBindingAttribute, type, $"The validator {validator.Name} {reason}");
            yield return construction;
        }
    }

    private void RejectPrivateRules(ISymbol symbol, IEnumerable<AttributeData> attributes)
    {
        var hidden = attributes
            .Select(found => found.AttributeClass)
            .FirstOrDefault(type =>
                type
                    is { IsFileLocal: true }
                        or { DeclaredAccessibility: Accessibility.Private or Accessibility.Protected }
                && type.DerivesFrom(Symbols.Annotations + "ValidationAttribute")
            );
        if (hidden is not null)
            Reject(
                ControllerDiagnostics.BadBindingAttribute,
                symbol,
                $"Generated code cannot make a {hidden.Name}. Make that class internal or public."
            );
    }
}

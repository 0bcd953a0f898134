using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;

namespace Ludo.Compiler;

/// <summary>Reports validation attributes that would not do what they seem to.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class ValidationAnalyzer : DiagnosticAnalyzer
{
    // A limit from here on is taken to mean bytes.
    private const int ManyFiles = 1024;

    /// <inheritdoc/>
    public override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics =>
        [ControllerDiagnostics.LimitsFileCount, ControllerDiagnostics.BadBindingAttribute];

    /// <inheritdoc/>
    public override void Initialize(AnalysisContext context)
    {
        context.ConfigureGeneratedCodeAnalysis(GeneratedCodeAnalysisFlags.None);
        context.EnableConcurrentExecution();
        context.RegisterSymbolAction(Check, SymbolKind.Parameter, SymbolKind.Property, SymbolKind.Field);
    }

    private static void Check(SymbolAnalysisContext context)
    {
        var type = context.Symbol.DeclaredType();
        foreach (var attribute in context.Symbol.GetAttributes())
        {
            if (FindMistake(attribute, type, context.Symbol.Name) is not var (kind, message))
                continue;
            var place = attribute.ApplicationSyntaxReference?.GetSyntax(context.CancellationToken).GetLocation();
            context.ReportDiagnostic(Diagnostic.Create(kind, place, message));
        }
    }

    private static (DiagnosticDescriptor, string)? FindMistake(AttributeData attribute, ITypeSymbol type, string member)
    {
        var item = ItemOf(type);
        var isUpload = item.Is("Ludo.Upload");
        var last = attribute.ConstructorArguments.LastOrDefault();
        var argument = last.Kind == TypedConstantKind.Primitive ? last.Value : null;
        var name = attribute.AttributeClass?.Name.Replace("Attribute", "");
        var bad = ControllerDiagnostics.BadBindingAttribute;
        switch (attribute.AttributeClass?.FullName())
        {
            case Symbols.Annotations + "MaxLengthAttribute"
            or Symbols.Annotations + "LengthAttribute"
                when isUpload && !type.Is("Ludo.Upload") && argument is int limit and >= ManyFiles:
                return (
                    ControllerDiagnostics.LimitsFileCount,
                    $"[{name}] on '{member}' allows {limit} files of any size. "
                        + $"To limit the bytes of each, write [MaxFileSize({limit})], of Ludo.Forms."
                );
            case "Ludo.Forms.MaxFileSizeAttribute" when !isUpload:
                return (bad, $"[{name}] means nothing for '{member}'. It is for an Upload, or a list of them.");
            case "Ludo.Forms.InFutureAttribute" or "Ludo.Forms.InPastAttribute":
                if (item.FullName() is not ("System.DateOnly" or "System.DateTime" or "System.DateTimeOffset"))
                    return (
                        bad,
                        $"[{name}] means nothing for '{member}'. Make it a DateOnly, a DateTime or a DateTimeOffset."
                    );
                if (argument is string day && !RouteValues.IsIsoDate(day))
                    return (bad, $"'{day}' is not a date. Write it as 2031-04-25.");
                return null;
            default:
                return null;
        }
    }

    // The values of a list, a dictionary or a nullable, however they are nested.
    private static ITypeSymbol ItemOf(ITypeSymbol type) =>
        type switch
        {
            IArrayTypeSymbol array => ItemOf(array.ElementType),
            INamedTypeSymbol { TypeArguments: [.., var last] } => ItemOf(last),
            _ => type,
        };
}

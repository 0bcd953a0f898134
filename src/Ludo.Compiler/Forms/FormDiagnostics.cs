using Microsoft.CodeAnalysis;

namespace Ludo.Compiler;

/// <summary>The diagnostics about a form's type and its fields. Each has a row in docs/diagnostics.</summary>
internal static class FormDiagnostics
{
    public static readonly DiagnosticDescriptor UnknownField = DiagnosticInfo.Define("LUDO2070", "Unknown field");
    public static readonly DiagnosticDescriptor UnknownFieldWarning = DiagnosticInfo.Define(
        "LUDO2071",
        "The form has no such field",
        DiagnosticSeverity.Warning
    );
    public static readonly DiagnosticDescriptor StuckCheckbox = DiagnosticInfo.Define(
        "LUDO2072",
        "A checkbox cannot be turned off",
        DiagnosticSeverity.Warning
    );
    public static readonly DiagnosticDescriptor NotFormMarkup = DiagnosticInfo.Define(
        "LUDO2073",
        "The template does not replace Ludo's markup",
        DiagnosticSeverity.Warning
    );
    public static readonly DiagnosticDescriptor UnmappedMember = DiagnosticInfo.Define(
        "LUDO4060",
        "A form's member does not fit its entity"
    );
    public static readonly DiagnosticDescriptor IdleUnique = DiagnosticInfo.Define(
        "LUDO4061",
        "[Unique] on a form that has no entity"
    );
}

using Microsoft.CodeAnalysis;

namespace Ludo.Compiler;

/// <summary>The diagnostics about a controller or a module.</summary>
internal static class ControllerDiagnostics
{
    public static readonly DiagnosticDescriptor UnboundParameter = DiagnosticInfo.Define(
        "LUDO4001",
        "The parameter cannot be bound"
    );
    public static readonly DiagnosticDescriptor BadInterceptor = DiagnosticInfo.Define(
        "LUDO4002",
        "The interceptor cannot be called"
    );
    public static readonly DiagnosticDescriptor UnknownActionName = DiagnosticInfo.Define(
        "LUDO4003",
        "Only or Unless names no action"
    );
    public static readonly DiagnosticDescriptor BadModule = DiagnosticInfo.Define(
        "LUDO4004",
        "The module cannot be created"
    );
    public static readonly DiagnosticDescriptor UnboundMember = DiagnosticInfo.Define(
        "LUDO4040",
        "A member cannot be bound"
    );
    public static readonly DiagnosticDescriptor BadBindingAttribute = DiagnosticInfo.Define(
        "LUDO4041",
        "The attribute does not apply to its target"
    );
    public static readonly DiagnosticDescriptor LimitsFileCount = DiagnosticInfo.Define(
        "LUDO4042",
        "The attribute limits the number of files",
        DiagnosticSeverity.Warning
    );
    public static readonly DiagnosticDescriptor LostByPatch = DiagnosticInfo.Define(
        "LUDO4043",
        "A patch could not keep a member"
    );
}

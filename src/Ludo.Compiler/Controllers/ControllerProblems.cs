using Microsoft.CodeAnalysis;

namespace Ludo.Compiler;

/// <summary>The kinds of mistake in a controller or a module.</summary>
internal static class ControllerProblems
{
    public static readonly DiagnosticDescriptor UnboundParameter = Problem.Define("LUDO4001", "The parameter cannot be bound");
    public static readonly DiagnosticDescriptor BadInterceptor = Problem.Define("LUDO4002", "The interceptor cannot be called");
    public static readonly DiagnosticDescriptor UnknownActionName = Problem.Define("LUDO4003", "Only or Unless names no action");
    public static readonly DiagnosticDescriptor BadModule = Problem.Define("LUDO4004", "The module cannot be made");
    public static readonly DiagnosticDescriptor UnboundMember = Problem.Define("LUDO4040", "A member cannot be bound");
    public static readonly DiagnosticDescriptor BadBindingAttribute = Problem.Define("LUDO4041", "The attribute does not fit what it is on");
}

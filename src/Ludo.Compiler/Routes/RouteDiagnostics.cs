using Microsoft.CodeAnalysis;

namespace Ludo.Compiler;

/// <summary>The diagnostics about a routes file.</summary>
internal static class RouteDiagnostics
{
    public static readonly DiagnosticDescriptor MalformedLine = DiagnosticInfo.Define(
        "LUDO1001",
        "The line is not a route"
    );
    public static readonly DiagnosticDescriptor UnknownMethod = DiagnosticInfo.Define(
        "LUDO1002",
        "Unknown HTTP method"
    );
    public static readonly DiagnosticDescriptor UnknownAction = DiagnosticInfo.Define(
        "LUDO1003",
        "Unknown controller or action"
    );
    public static readonly DiagnosticDescriptor UnknownParameter = DiagnosticInfo.Define(
        "LUDO1004",
        "The action has no such parameter"
    );
    public static readonly DiagnosticDescriptor WrongType = DiagnosticInfo.Define(
        "LUDO1005",
        "A type or value does not fit the parameter"
    );
    public static readonly DiagnosticDescriptor BadRegex = DiagnosticInfo.Define("LUDO1006", "Bad regular expression");
    public static readonly DiagnosticDescriptor BadPath = DiagnosticInfo.Define("LUDO1007", "Bad path");
    public static readonly DiagnosticDescriptor BadArguments = DiagnosticInfo.Define("LUDO1008", "Bad argument list");
    public static readonly DiagnosticDescriptor Script = DiagnosticInfo.Define("LUDO1009", "Script in a routes file");
    public static readonly DiagnosticDescriptor BadInclude = DiagnosticInfo.Define(
        "LUDO1010",
        "A routes file cannot be included"
    );
    public static readonly DiagnosticDescriptor BadStaticRoute = DiagnosticInfo.Define("LUDO1011", "Bad static route");
    public static readonly DiagnosticDescriptor NotAnAction = DiagnosticInfo.Define(
        "LUDO1012",
        "The method cannot be routed to"
    );
    public static readonly DiagnosticDescriptor AmbiguousAction = DiagnosticInfo.Define(
        "LUDO1013",
        "The name fits several controllers or methods"
    );
    public static readonly DiagnosticDescriptor Unreachable = DiagnosticInfo.Define(
        "LUDO1014",
        "Unreachable route",
        DiagnosticSeverity.Warning
    );
    public static readonly DiagnosticDescriptor BadModifier = DiagnosticInfo.Define(
        "LUDO1015",
        "A modifier has no effect",
        DiagnosticSeverity.Warning
    );
    public static readonly DiagnosticDescriptor NotUnicode = DiagnosticInfo.Define(
        "LUDO1016",
        "The routes are not in UTF-8",
        DiagnosticSeverity.Warning
    );
    public static readonly DiagnosticDescriptor MisspeltStaticPath = DiagnosticInfo.Define(
        "LUDO1030",
        "A static route's path is misspelt",
        DiagnosticSeverity.Warning
    );
}

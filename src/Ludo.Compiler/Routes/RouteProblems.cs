using Microsoft.CodeAnalysis;

namespace Ludo.Compiler;

/// <summary>The kinds of mistake in a routes file.</summary>
internal static class RouteProblems
{
    public static readonly DiagnosticDescriptor MalformedLine = Problem.Define("LUDO1001", "The line is not a route");
    public static readonly DiagnosticDescriptor UnknownMethod = Problem.Define("LUDO1002", "Unknown HTTP method");
    public static readonly DiagnosticDescriptor UnknownAction = Problem.Define("LUDO1003", "Unknown controller or action");
    public static readonly DiagnosticDescriptor UnknownParameter = Problem.Define("LUDO1004", "The action has no such parameter");
    public static readonly DiagnosticDescriptor WrongType = Problem.Define("LUDO1005", "A type or value does not fit the parameter");
    public static readonly DiagnosticDescriptor BadRegex = Problem.Define("LUDO1006", "Bad regular expression");
    public static readonly DiagnosticDescriptor BadPath = Problem.Define("LUDO1007", "Bad path");
    public static readonly DiagnosticDescriptor BadArguments = Problem.Define("LUDO1008", "Bad argument list");
    public static readonly DiagnosticDescriptor Script = Problem.Define("LUDO1009", "Script in a routes file");
    public static readonly DiagnosticDescriptor BadInclude = Problem.Define("LUDO1010", "A routes file cannot be included");
    public static readonly DiagnosticDescriptor BadStaticRoute = Problem.Define("LUDO1011", "Bad static route");
    public static readonly DiagnosticDescriptor NotAnAction = Problem.Define("LUDO1012", "The method cannot be routed to");
    public static readonly DiagnosticDescriptor AmbiguousAction = Problem.Define("LUDO1013", "The name fits several controllers or methods");
    public static readonly DiagnosticDescriptor Unreachable = Problem.Define("LUDO1014", "Unreachable route", DiagnosticSeverity.Warning);
    public static readonly DiagnosticDescriptor BadModifier = Problem.Define("LUDO1015", "A modifier has no effect", DiagnosticSeverity.Warning);
    public static readonly DiagnosticDescriptor NotUnicode = Problem.Define("LUDO1016", "The routes are not in UTF-8", DiagnosticSeverity.Warning);
    public static readonly DiagnosticDescriptor MisspeltStaticPath =
        Problem.Define("LUDO1030", "A static route's path is misspelt", DiagnosticSeverity.Warning);
}

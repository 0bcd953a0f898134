using Microsoft.CodeAnalysis;

namespace Ludo.Compiler;

/// <summary>An error, a warning or a hint. Unlike Roslyn's, it compares by value and holds no syntax tree.</summary>
/// <param name="Kind">Its descriptor, which has the stable id.</param>
/// <param name="Span">Where the user wrote the cause.</param>
/// <param name="Message">The cause, then the fix, in whole sentences.</param>
internal sealed record DiagnosticInfo(DiagnosticDescriptor Kind, SourceSpan Span, string Message)
{
    /// <summary>The C# declaration that it is about, if any. <see cref="Locate"/> moves it there.</summary>
    public SymbolPath? Declaration { get; init; }

    public bool IsError => Kind.DefaultSeverity == DiagnosticSeverity.Error;

    /// <summary>The page of the manual that explains its id, such as <c>docs/diagnostics/routes.md</c>.</summary>
    /// <remarks>It is not on the descriptor, because the C# compiler would append it to every message.</remarks>
    public string HelpLink => $"docs/diagnostics/{PageOf(Kind.Id)}.md";

    /// <summary>Declares a diagnostic. An id never changes its meaning, and has a row in docs/diagnostics.</summary>
    public static DiagnosticDescriptor Define(
        string id,
        string title,
        DiagnosticSeverity severity = DiagnosticSeverity.Error
    ) => new(id, title, "{0}", "Ludo", severity, isEnabledByDefault: true);

    /// <summary>Moves it to its declaration, if that is in source.</summary>
    public DiagnosticInfo Locate(Compilation compilation) =>
        this with
        {
            Span = Declaration?.Locate(compilation) ?? Span,
        };

    public Diagnostic ToRoslyn() => Diagnostic.Create(Kind, Span.ToLocation(), Message);

    private static string PageOf(string id) =>
        id["LUDO".Length] switch
        {
            '1' => "routes",
            '2' => "templates",
            '4' => "controllers",
            '7' => "jobs",
            _ => "README",
        };
}

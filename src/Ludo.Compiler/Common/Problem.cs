using Microsoft.CodeAnalysis;

namespace Ludo.Compiler;

/// <summary>A mistake in the application. Unlike a <see cref="Diagnostic"/>, it compares by value and holds no syntax tree.</summary>
/// <param name="Kind">The kind of mistake, which has the stable id.</param>
/// <param name="Span">Where the user wrote it.</param>
/// <param name="Message">The cause, then the fix, in whole sentences.</param>
internal sealed record Problem(DiagnosticDescriptor Kind, SourceSpan Span, string Message)
{
    /// <summary>The C# declaration that it is about, if any. <see cref="Locate"/> moves it there.</summary>
    public SymbolPath? Declaration { get; init; }

    public bool IsError => Kind.DefaultSeverity == DiagnosticSeverity.Error;

    /// <summary>Declares a kind of mistake. An id never changes its meaning, and has a row in docs/diagnostics.</summary>
    public static DiagnosticDescriptor Define(string id, string title, DiagnosticSeverity severity = DiagnosticSeverity.Error) =>
        new(id, title, "{0}", "Ludo", severity, isEnabledByDefault: true);

    /// <summary>At its declaration if that is in source, and else where it is.</summary>
    public Problem Locate(Compilation compilation) => this with { Span = Declaration?.Locate(compilation) ?? Span };

    public Diagnostic ToDiagnostic() => Diagnostic.Create(Kind, Span.ToLocation(), Message);
}

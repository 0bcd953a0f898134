using Microsoft.CodeAnalysis;

namespace Ludo.Compiler;

/// <summary>
/// Abandons the parse of a template, or the translation of one node. It never leaves the template compiler.
/// </summary>
internal sealed class DiagnosticException(DiagnosticDescriptor? kind, Snippet at, string message) : Exception(message)
{
    public DiagnosticDescriptor? Kind => kind;

    public Snippet At => at;

    /// <summary>Null when the cause is reported elsewhere, such as in the routes file.</summary>
    public DiagnosticInfo? ToDiagnostic(SourceFile file) =>
        kind is null ? null : new DiagnosticInfo(kind, file.Span(at.Start, at.Text.Length), Message);
}

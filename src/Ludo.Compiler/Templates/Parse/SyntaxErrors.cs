namespace Ludo.Compiler;

/// <summary>Collects a template's syntax errors, and leaves out those that may follow from an earlier one.</summary>
internal sealed class SyntaxErrors(SourceFile file)
{
    // Each unclosed delimiter costs a scan to the end of the file.
    private const int MaxCount = 20;

    private readonly List<DiagnosticInfo> reported = [];
    private int count;
    private int suppressedThroughLine;

    /// <summary>In the order in which they were found.</summary>
    public EquatableArray<DiagnosticInfo> Reported => [.. reported];

    public bool Any => count > 0;

    /// <summary>Whether the template has too many errors, or is over a limit, for the parser to go on.</summary>
    public bool ShouldStop { get; private set; }

    public void Add(DiagnosticException error)
    {
        count++;
        var diagnostic = error.ToDiagnostic(file)!;

        // A lost quote or brace spoils the rest of its line.
        if (diagnostic.Span.Line > suppressedThroughLine)
            reported.Add(diagnostic);
        suppressedThroughLine = Math.Max(suppressedThroughLine, diagnostic.Span.EndLine);

        ShouldStop |= count >= MaxCount || error.Kind == TemplateDiagnostics.OverLimit;
        if (ShouldStop)
            SuppressRest();
    }

    /// <summary>Reports no more, because what follows may be the inside of a comment or a script.</summary>
    public void SuppressRest() => suppressedThroughLine = int.MaxValue;
}

using System.Collections.Immutable;
using System.Globalization;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;

namespace Ludo.Dev;

/// <summary>
/// Runs Ludo's own analyzers, and turns the compiler's diagnostics into a list that starts with the cause.
/// </summary>
/// <remarks>
/// The generator reads C# declarations, and method bodies use what it writes. So an error in one stage can cause errors
/// in the later ones, in other files: syntax, then declarations, then the generator, then bodies.
/// </remarks>
internal sealed class CompilerDiagnostics(string folder, IEnumerable<DiagnosticAnalyzer> analyzers)
{
    private const int MaxHints = 10;
    private const string UnknownName = "CS0103";

    private static readonly string[] UnknownTypes = ["CS0246", "CS0234", "CS0426"];

    // The generator's errors that one file is enough to find, so that nothing else can have caused them.
    private static readonly string[] GeneratorSyntaxErrors =
    [
        "LUDO1001",
        "LUDO1002",
        "LUDO1006",
        "LUDO1007",
        "LUDO1008",
        "LUDO1009",
        "LUDO1010",
        "LUDO2001",
        "LUDO2002",
        "LUDO2003",
        "LUDO2004",
        "LUDO2005",
        "LUDO2006",
        "LUDO2010",
    ];

    private readonly ImmutableArray<DiagnosticAnalyzer> activeAnalyzers =
    [
        .. analyzers.Where(analyzer =>
            analyzer.SupportedDiagnostics.Any(descriptor => descriptor.DefaultSeverity >= DiagnosticSeverity.Warning)
        ),
    ];

    public static bool IsError(Diagnostic diagnostic) =>
        diagnostic is { Severity: DiagnosticSeverity.Error, IsSuppressed: false };

    /// <summary>What the analyzers find in some files, such as a bad duration.</summary>
    public Task<List<Diagnostic>> Analyze(
        Compilation compilation,
        IReadOnlyList<SyntaxTree> trees,
        CancellationToken cancellation
    ) =>
        Task.Run(
            async () =>
            {
                List<Diagnostic> results = [];
                if (activeAnalyzers.IsEmpty || trees.Count == 0)
                    return results;
                var analysis = compilation.WithAnalyzers(activeAnalyzers);
                foreach (var tree in trees)
                    results.AddRange(
                        await analysis.GetAnalyzerSemanticDiagnosticsAsync(
                            compilation.GetSemanticModel(tree),
                            null,
                            cancellation
                        )
                    );
                return results;
            },
            cancellation
        );

    /// <summary>The syntax errors of hand-written files. While there is one, every other error is a guess.</summary>
    public List<AppDiagnostic> SyntaxErrors(IEnumerable<SyntaxTree> trees)
    {
        List<AppDiagnostic> syntaxErrors = [];
        foreach (var tree in trees.OrderBy(tree => tree.FilePath, StringComparer.Ordinal))
        {
            var errors = tree.GetDiagnostics()
                .Where(IsError)
                .OrderBy(error => error.Location.SourceSpan.Start)
                .ToList();
            if (errors.Count == 0)
                continue;
            if (UnbalancedBraces.Find(tree, errors[0].Location) is { } brace)
                errors.Insert(0, brace);
            syntaxErrors.AddRange(errors.Select(ToAppDiagnostic));
        }

        return [.. syntaxErrors.Distinct()];
    }

    /// <summary>The generator's diagnostics, with the C# errors that may have caused them.</summary>
    /// <param name="compilation">The application with its generated code.</param>
    /// <param name="generated">What the generator reported, of which some is an error.</param>
    /// <param name="changed">The files that have not compiled before.</param>
    public List<AppDiagnostic> DescribeGeneratorErrors(
        Compilation compilation,
        IReadOnlyList<Diagnostic> generated,
        IEnumerable<SyntaxTree> changed
    )
    {
        // A misspelt parameter is an unknown name in its own method or template, and a missing parameter to every
        // caller.
        var brokenFiles = generated.Where(IsError).Select(PathOf).ToHashSet();
        var unknownNames = changed
            .SelectMany(tree => compilation.GetSemanticModel(tree).GetMethodBodyDiagnostics())
            .Where(error => error.Id == UnknownName && !brokenFiles.Contains(PathOf(error)));
        return Describe(compilation, [.. generated, .. unknownNames]);
    }

    /// <summary>The errors with their causes first, then the warnings, each once.</summary>
    public List<AppDiagnostic> Describe(Compilation compilation, IEnumerable<Diagnostic> diagnostics)
    {
        var shown = diagnostics
            .Where(diagnostic => diagnostic is { Severity: >= DiagnosticSeverity.Warning, IsSuppressed: false })
            .Where(diagnostic =>
                !Compiler.HiddenMemberSuppressor.Suppresses(diagnostic, tree => compilation.GetSemanticModel(tree))
            )
            .ToList();
        List<Diagnostic> declarations = shown.Exists(IsError)
            ? [.. compilation.GetDeclarationDiagnostics().Where(IsError)]
            : [];
        declarations.RemoveAll(IsInGeneratedCode);
        if (declarations.Count > 0)
        {
            // On the line of an unknown type, the generator can only say the same again.
            var lines = declarations.Select(LineOf).ToHashSet();
            shown =
            [
                .. declarations,
                .. shown.Where(diagnostic => IsFromLudo(diagnostic) && !lines.Contains(LineOf(diagnostic))),
            ];
        }

        // A type that does not exist is missed again wherever generated code names it.
        if (shown.Exists(diagnostic => IsError(diagnostic) && !IsInGeneratedCode(diagnostic)))
            shown.RemoveAll(IsInGeneratedCode);

        // After a syntax error in a template's code, the compiler's other errors are guesses.
        var trees = shown.Select(diagnostic => diagnostic.Location.SourceTree).OfType<SyntaxTree>().Distinct();
        var syntax = trees.SelectMany(tree => tree.GetDiagnostics()).Where(IsError).ToList();
        if (syntax.Count > 0)
            shown = [.. shown.Where(IsFromLudo), .. syntax];

        var ordered = shown
            .Select(diagnostic => (Diagnostic: diagnostic, Converted: ToAppDiagnostic(diagnostic)))
            .DistinctBy(pair => pair.Converted)
            .OrderBy(pair => Rank(pair.Diagnostic, isDeclaration: declarations.Contains(pair.Diagnostic)))
            .ThenBy(pair => pair.Converted.File, StringComparer.Ordinal)
            .ThenBy(pair => (pair.Converted.Line, pair.Converted.Column));
        return
        [
            .. ordered.Select(
                (pair, index) =>
                    index < MaxHints ? WithSuggestion(compilation, pair.Diagnostic, pair.Converted) : pair.Converted
            ),
        ];
    }

    private static int Rank(Diagnostic diagnostic, bool isDeclaration) =>
        diagnostic.Id switch
        {
            _ when !IsError(diagnostic) => 6,
            var id when GeneratorSyntaxErrors.Contains(id) => 0,
            var id when isDeclaration => UnknownTypes.Contains(id) ? 1 : 2,
            UnknownName => 3,
            _ => IsFromLudo(diagnostic) ? 4 : 5,
        };

    private static bool IsFromLudo(Diagnostic diagnostic) => diagnostic.Id.StartsWith("LUDO", StringComparison.Ordinal);

    private static bool IsInGeneratedCode(Diagnostic diagnostic) =>
        PathOf(diagnostic)?.EndsWith(".g.cs", StringComparison.Ordinal) == true;

    private static string? PathOf(Diagnostic diagnostic) => diagnostic.Location.GetMappedLineSpan().Path;

    private static (string?, int) LineOf(Diagnostic diagnostic) =>
        (PathOf(diagnostic), diagnostic.Location.GetMappedLineSpan().StartLinePosition.Line);

    // The C# compiler's own guess at the cause is noise beside the right name.
    private static AppDiagnostic WithSuggestion(Compilation compilation, Diagnostic error, AppDiagnostic converted)
    {
        if (error.Location.SourceTree is not { } tree)
            return converted;
        if (Compiler.NearNameAnalyzer.Hint(compilation.GetSemanticModel(tree), error) is not { } hint)
            return converted;
        if (converted.Text.Contains("'Loop.Over<", StringComparison.Ordinal))
            return converted with { Text = hint };

        var cause = converted.Text.Split(
            [" and no accessible extension method", " (are you missing"],
            StringSplitOptions.None
        )[0];
        return converted with { Text = $"{cause.TrimEnd('.')}. {hint}" };
    }

    private AppDiagnostic ToAppDiagnostic(Diagnostic diagnostic)
    {
        var converted = new AppDiagnostic(
            IsError(diagnostic),
            diagnostic.Id,
            diagnostic.GetMessage(CultureInfo.InvariantCulture)
        );
        var span = diagnostic.Location.GetMappedLineSpan();
        if (span is not { Path.Length: > 0, StartLinePosition: var start, EndLinePosition: var end })
            return converted;
        return converted with
        {
            File = Path.GetRelativePath(folder, Path.GetFullPath(span.Path, folder)).Replace('\\', '/'),
            Line = start.Line + 1,
            Column = start.Character + 1,
            Length = end.Line == start.Line ? end.Character - start.Character : 1,
        };
    }
}

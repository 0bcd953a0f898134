using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Text;

namespace Ludo.Compiler;

/// <summary>Reads the files that the build hands to the generator.</summary>
internal static class ProjectFiles
{
    /// <summary>The files whose path inside the project, such as <c>app/views/main.html</c>, passes the test.</summary>
    public static IncrementalValuesProvider<SourceFile> Where(
        IncrementalGeneratorInitializationContext context,
        Func<string, bool> wanted
    ) =>
        context
            .AdditionalTextsProvider.Combine(
                context.AnalyzerConfigOptionsProvider.Select(
                    static (options, _) => Property(options, "ProjectDir") ?? ""
                )
            )
            .Select(static (pair, _) => (File: pair.Left, Name: NameOf(pair.Left.Path, pair.Right)))
            .Where(pair => wanted(pair.Name))
            .Select(static (pair, cancellation) => Read(pair.File.Path, pair.Name, pair.File.GetText(cancellation)));

    /// <summary>
    /// Warns of each file whose code page had to be guessed, at its first character that depends on the guess.
    /// </summary>
    public static void ReportGuessedEncodings(
        IncrementalGeneratorInitializationContext context,
        IncrementalValuesProvider<SourceFile> files,
        DiagnosticDescriptor kind
    ) => context.RegisterSourceOutput(files.Where(static file => file.IsEncodingGuessed), (output, file) =>
        {
            var first = file.Text.TakeWhile(c => c < 0x80).Count();
            var message =
                $"The file is not UTF-8, so it is read as Windows-1252, in which this is "
                + $"'{file.Text[first]}'. Save it as UTF-8.";
            output.ReportDiagnostic(new DiagnosticInfo(kind, file.Span(first, 1), message).ToRoslyn());
        });

    /// <summary>An MSBuild property that is visible to the compiler, or null when it is empty.</summary>
    public static string? Property(AnalyzerConfigOptionsProvider options, string name) =>
        options.GlobalOptions.TryGetValue("build_property." + name, out var value) && value.Length > 0 ? value : null;

    private static string NameOf(string path, string projectFolder)
    {
        var name = path.StartsWith(projectFolder, StringComparison.OrdinalIgnoreCase)
            ? path.Substring(projectFolder.Length)
            : path;
        return name.Replace('\\', '/');
    }

    // The compiler knows byte order marks and UTF-8. It misreads UTF-16 that has no mark, and takes Windows-1252 for
    // Latin-1.
    private static SourceFile Read(string path, string name, SourceText? source)
    {
        var text = source?.ToString() ?? "";
        var misread =
            source?.Encoding is { IsSingleByte: true } || text is [not '\0', '\0', ..] or ['\0', not '\0', ..];
        if (!misread)
            return new SourceFile(path, name, TextDecoding.Normalize(text));
        var bytes = source?.Encoding is { IsSingleByte: false } encoding
            ? encoding.GetBytes(text)
            : TextDecoding.SingleBytes(text);
        var decoded = TextDecoding.Decode(bytes);
        return new SourceFile(path, name, decoded)
        {
            IsEncodingGuessed = !bytes.Contains((byte)0) && decoded.Any(c => c >= 0x80),
        };
    }
}

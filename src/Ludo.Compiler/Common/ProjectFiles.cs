using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;

namespace Ludo.Compiler;

/// <summary>Reads the files that the build hands to the generator.</summary>
internal static class ProjectFiles
{
    /// <summary>The files whose path inside the project, such as <c>app/views/main.html</c>, passes the test.</summary>
    public static IncrementalValuesProvider<SourceFile> Where(IncrementalGeneratorInitializationContext context, Func<string, bool> wanted) =>
        context.AdditionalTextsProvider
            .Combine(context.AnalyzerConfigOptionsProvider.Select(static (options, _) => Property(options, "ProjectDir") ?? ""))
            .Select(static (pair, _) => (File: pair.Left, Name: NameOf(pair.Left.Path, pair.Right)))
            .Where(pair => wanted(pair.Name))
            .Select(static (pair, cancellation) => new SourceFile(pair.File.Path, pair.Name, Read(pair.File, cancellation)));

    /// <summary>An MSBuild property that is visible to the compiler, or null when it is empty.</summary>
    public static string? Property(AnalyzerConfigOptionsProvider options, string name) =>
        options.GlobalOptions.TryGetValue("build_property." + name, out var value) && value.Length > 0 ? value : null;

    private static string NameOf(string path, string projectFolder)
    {
        var name = path.StartsWith(projectFolder, StringComparison.OrdinalIgnoreCase) ? path.Substring(projectFolder.Length) : path;
        return name.Replace('\\', '/');
    }

    // The compiler knows byte order marks and UTF-8. It misreads UTF-16 that has no mark, and takes Windows-1252 for Latin-1.
    private static string Read(AdditionalText file, CancellationToken cancellation)
    {
        var source = file.GetText(cancellation);
        var text = source?.ToString() ?? "";
        var misread = source?.Encoding is { IsSingleByte: true } || text is [not '\0', '\0', ..] or ['\0', not '\0', ..];
        if (!misread) return TextDecoding.Normalize(text);
        return TextDecoding.Decode(source?.Encoding is { IsSingleByte: false } encoding ? encoding.GetBytes(text) : TextDecoding.SingleBytes(text));
    }
}

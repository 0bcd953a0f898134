using Microsoft.CodeAnalysis;

namespace Ludo.Compiler;

/// <summary>Turns an exception in the generator into an error in the file that it was working on.</summary>
/// <remarks>
/// Left to Roslyn, it would be a warning that names no file, and all generated code would be missing.
/// </remarks>
internal static class CrashGuard
{
    public static readonly DiagnosticDescriptor Crash = DiagnosticInfo.Define(
        "LUDO2045",
        "The generator failed on a file"
    );

    /// <summary>
    /// Gives what <paramref name="work"/> does, or else what <paramref name="fallback"/> makes of the error.
    /// </summary>
    /// <param name="path">The file's <see cref="SourceFile.Path"/>.</param>
    /// <param name="work">Parses the file, or emits its code.</param>
    /// <param name="fallback">Makes a result that carries the error.</param>
    public static T Run<T>(string path, Func<T> work, Func<DiagnosticInfo, T> fallback)
    {
        try
        {
            return work();
        }
        catch (Exception failure) when (failure is not OperationCanceledException)
        {
            return fallback(Describe(path, failure));
        }
    }

    /// <summary>The same for a step that writes output.</summary>
    public static void Run(SourceProductionContext output, string path, Action work)
    {
        try
        {
            work();
        }
        catch (Exception failure) when (failure is not OperationCanceledException)
        {
            output.ReportDiagnostic(Describe(path, failure).ToRoslyn());
        }
    }

    private static DiagnosticInfo Describe(string path, Exception failure)
    {
        var frames = (failure.StackTrace ?? "").Split('\n');
        var frame = frames.FirstOrDefault(line => line.Contains("Ludo.Compiler."))?.Split('(')[0].Trim();
        var cause = failure.Message.Split('\r', '\n')[0];
        return new DiagnosticInfo(
            Crash,
            new SourceSpan(path, 1, 1, 1, 1),
            $"Ludo failed on this file with {failure.GetType().Name} {frame}: {cause} "
                + "This is a bug in Ludo. Undo the last edit of the file to go on, and report it with that text."
        );
    }
}

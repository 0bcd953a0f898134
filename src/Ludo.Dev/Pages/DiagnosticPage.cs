using System.Text.RegularExpressions;

namespace Ludo.Dev;

/// <summary>The pages of an application that does not compile, or whose process has died.</summary>
internal static partial class DiagnosticPage
{
    private const int MaxShown = 10;

    /// <summary>
    /// Diagnostics with their source, in the order given. The page starts with the location of the first.
    /// </summary>
    public static Report For(string folder, IReadOnlyList<AppDiagnostic> diagnostics)
    {
        ReportWriter? page = null;
        foreach (var diagnostic in diagnostics.Take(MaxShown))
        {
            var location = diagnostic.File is null
                ? ""
                : ReportWriter.Place(diagnostic.File, diagnostic.Line, diagnostic.Column) + ": ";
            var kind = $"{location}{diagnostic.Severity} {diagnostic.Id}";

            // A message is its cause, then its fix.
            var sentences = EndOfSentence().Split(diagnostic.Text, 2);
            page = page is null
                ? new ReportWriter(
                    diagnostics.Count > 1 ? $"{kind}, the first of {diagnostics.Count}" : kind,
                    sentences[0]
                )
                : page.Label(kind).Heading(sentences[0]);
            page.Paragraph(sentences.ElementAtOrDefault(1), "fix");
            if (diagnostic.File is not null)
                page.Source(folder, diagnostic.File, diagnostic.Line, diagnostic.Column, diagnostic.Length);
        }

        return page!.Markup("<p class=\"quiet\">Save a fix. There is nothing to restart.</p>").Finish();
    }

    /// <summary>
    /// What the process wrote as it died, which for a stack overflow names the methods that recursed.
    /// </summary>
    public static Report Crashed(int status, string output)
    {
        var isOverflow = output.Contains("Stack overflow", StringComparison.OrdinalIgnoreCase);
        var page = new ReportWriter(
            $"The application ended with status {status}",
            isOverflow ? "Stack overflow" : "The application's process ended"
        );
        if (isOverflow)
            page.Paragraph(
                "A method calls itself without end, directly or through others. The repeated lines below name it.",
                "fix"
            );
        if (output.Length > 0)
            page.Output(output);
        return page.Paragraph("It starts again with the next save or request.", "quiet").Finish();
    }

    [GeneratedRegex(@"(?<=\.) (?=[A-Z])")]
    private static partial Regex EndOfSentence();
}

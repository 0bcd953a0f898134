using System.Text.RegularExpressions;

namespace Ludo.Dev;

/// <summary>The pages of an application that does not compile, or whose process has died.</summary>
internal static partial class MistakePage
{
    private const int MostShown = 10;

    /// <summary>The errors with their source, the first as the headline.</summary>
    public static Report For(string folder, IReadOnlyList<Mistake> mistakes)
    {
        var errors = mistakes.Where(mistake => mistake.IsError).ToList();
        ReportWriter? page = null;
        foreach (var error in errors.Take(MostShown))
        {
            // A message is its cause, then its fix.
            var sentences = EndOfSentence().Split(error.Text, 2);
            page = page is null
                ? new ReportWriter($"error {error.Id}{(errors.Count > 1 ? $", the first of {errors.Count}" : "")}", sentences[0])
                : page.Heading($"{error.Id}: {sentences[0]}");
            page.Paragraph(sentences.ElementAtOrDefault(1), "fix");
            if (error.File is not null) page.Source(folder, error.File, error.Line, error.Column, error.Length);
        }

        return page!.Markup("<p class=\"quiet\">Save a fix, and this page refreshes by itself.</p>").Finish();
    }

    /// <summary>What the process wrote as it died, which for a stack overflow names the methods that went round.</summary>
    public static Report Crashed(int status, string output)
    {
        var isOverflow = output.Contains("Stack overflow", StringComparison.OrdinalIgnoreCase);
        var page = new ReportWriter($"The application ended with status {status}", isOverflow ? "Stack overflow" : "The application's process ended");
        if (isOverflow) page.Paragraph("A method calls itself without end, directly or through others. The repeated lines below name it.", "fix");
        if (output.Length > 0) page.Output(output);
        return page.Paragraph("It starts again with the next save or request.", "quiet").Finish();
    }

    [GeneratedRegex(@"(?<=\.) (?=[A-Z])")]
    private static partial Regex EndOfSentence();
}

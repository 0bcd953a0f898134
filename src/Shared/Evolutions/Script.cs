using System.Text.RegularExpressions;
using Ludo.Data.Dialects;

namespace Ludo.Data;

/// <summary>A parsed evolution file.</summary>
/// <param name="Ups">The SQL that applies it.</param>
/// <param name="Downs">The SQL that undoes it.</param>
/// <param name="Errors">The diagnostics that keep it from being used.</param>
/// <param name="Warnings">The other diagnostics.</param>
internal sealed partial record Script(
    ScriptSection Ups,
    ScriptSection Downs,
    IReadOnlyList<LudoException> Errors,
    IReadOnlyList<LudoException> Warnings
)
{
    private const RegexOptions AnyCase = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant;

    private enum Part
    {
        Heading,
        Marker,
        Ups,
        Downs,
    }

    /// <summary>The text of its <c>--</c> comment lines, in which drafts record what they made.</summary>
    public IReadOnlyList<string> Comments { get; private init; } = [];

    /// <summary>Reads a file in any encoding. Its text may be stored permanently, so a guess gets a warning.</summary>
    public static Script Read(byte[] bytes, string file, SqlSyntax syntax)
    {
        var script = Parse(TextDecoding.Decode(bytes), file, syntax);
        return DataDiagnostics.GuessedEncoding(bytes, file) is { } guess
            ? script with
            {
                Warnings = [.. script.Warnings, guess],
            }
            : script;
    }

    /// <param name="text">The file's text, with LF line ends.</param>
    /// <param name="file">Its name in messages.</param>
    /// <param name="syntax">The lexing rules of its dialect.</param>
    public static Script Parse(string text, string file, SqlSyntax syntax)
    {
        var lines = text.Split('\n');
        var markers = Array.ConvertAll(lines, line => MarkerOf(line.Trim()));
        var hasUps = markers.Contains(Part.Ups);
        var hasDowns = markers.Contains(Part.Downs);
        var parts = new Part[lines.Length];
        List<LudoException> errors = [];
        List<LudoException> warnings = [];

        // A database may take a NUL for the end of the statement.
        var lineWithNul = Array.FindIndex(lines, line => line.Contains('\0'));
        if (lineWithNul >= 0)
        {
            errors.Add(
                new LudoException(
                    DataDiagnostics.Encoding,
                    "This line holds a NUL, as when UTF-16 is added to a file in UTF-8. Save all of it as UTF-8.",
                    file,
                    lineWithNul + 1
                )
            );
        }

        var current = Part.Heading;
        foreach (var (index, line) in lines.Select(line => line.Trim()).Index())
        {
            current = markers[index] ?? current;
            parts[index] = markers[index] is null ? current : Part.Marker;
            if (markers[index] is not null)
                continue;

            // If a misspelt Downs marker were ignored, the Downs would run as the end of the Ups.
            if (IntendedMarker(line, hasDowns) is { } intended)
            {
                errors.Add(
                    new LudoException(
                        DataDiagnostics.Marker,
                        "This line looks like a marker, but is not one. "
                            + $"Did you mean '-- !{intended}'? If not, reword it.",
                        file,
                        index + 1
                    )
                );
            }
            else if (current == Part.Heading && hasUps && warnings.Count == 0 && line is [not ('#' or '-'), .., ';'])
            {
                warnings.Add(
                    new LudoException(
                        DataDiagnostics.Ignored,
                        "SQL above the first marker is never run. Move it below '-- !Ups', or make it a comment.",
                        file,
                        index + 1
                    )
                );
            }
        }

        if (!hasUps && errors.Count == 0)
        {
            errors.Add(
                new LudoException(
                    DataDiagnostics.Marker,
                    "This script has no Ups marker. "
                        + "Put the line '-- !Ups' above its SQL, and '-- !Downs' above what undoes it.",
                    file
                )
            );
        }

        var heading = lines.Where((_, index) => parts[index] == Part.Heading);
        var hasNoTransaction = heading.Any(line => ScriptSection.NoTransactionLine().IsMatch(line));
        var comments = lines.Select(line => line.Trim()).Where(line => line is ['-', '-', ..]);
        return new Script(Section(Part.Ups), Section(Part.Downs), errors, warnings)
        {
            Comments = [.. comments.Select(line => line[2..].TrimStart())],
        };

        ScriptSection Section(Part part)
        {
            var first = Array.IndexOf(parts, part);
            if (first < 0)
                return new ScriptSection("", syntax, file);

            var last = Array.LastIndexOf(parts, part);
            var ownLines = lines[first..(last + 1)].Select((line, index) => parts[first + index] == part ? line : "");
            var sql = string.Join('\n', ownLines).TrimEnd();
            return hasNoTransaction
                ? new ScriptSection($"{ScriptSection.NoTransaction}\n{sql}", syntax, file, first)
                : new ScriptSection(sql, syntax, file, first + 1);
        }
    }

    private static bool IsComment(string line) => line is ['#', ..] or ['-', '-', ..];

    // The marker's word starts or ends a comment line.
    private static Part? MarkerOf(string line)
    {
        if (!IsComment(line) || Marker().Match(line) is not { Success: true } match)
            return null;
        return match.Groups["name"].Value[0] is 'U' or 'u' ? Part.Ups : Part.Downs;
    }

    private static string? IntendedMarker(string line, bool hasDowns)
    {
        if (IsComment(line) && Mention().Match(line) is { Success: true } mention)
            return mention.Groups[1].Value;
        if (line.Length > 200 || LoneWord().Match(line) is not { Success: true } lone)
            return null;
        var word = lone.Groups["word"].Value;
        if (!line.Contains('!'))
            return !hasDowns && line[0] is '#' or '-' && word.ToUpperInvariant() is "DOWN" or "DOWNS" ? "Downs" : null;
        if (ScriptSection.NoTransactionLine().IsMatch(line))
            return null;
        return Suggestions.Nearest(word, ["Ups", "Downs", "NoTransaction"]);
    }

    [GeneratedRegex(@"^[#\-\s]+!\s?(?<name>Ups|Downs)\b|!(?<name>Ups|Downs)[#\-\s;]*$", AnyCase)]
    private static partial Regex Marker();

    [GeneratedRegex(@"!(Ups|Downs)\b")]
    private static partial Regex Mention();

    // Dashes of any length, as a word processor makes them.
    [GeneratedRegex(@"^[#\p{Pd}/*\s]*!?\s*(?<word>[a-z]+)[!:#\p{Pd}/*\s]*$", AnyCase)]
    private static partial Regex LoneWord();
}

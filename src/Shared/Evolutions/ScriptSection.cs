using System.Text.RegularExpressions;
using Ludo.Data.Dialects;

namespace Ludo.Data;

/// <summary>The Ups or the Downs of a script.</summary>
/// <param name="text">Its lines. Lines of other sections in between are blank, so that line numbers hold.</param>
/// <param name="syntax">The lexing rules of its dialect.</param>
/// <param name="file">Its file, or null for the copy that a database stores.</param>
/// <param name="firstLine">The line of the file at which the text starts.</param>
internal sealed partial class ScriptSection(string text, SqlSyntax syntax, string? file = null, int firstLine = 1)
{
    public const string NoTransaction = "-- !NoTransaction";

    public string Text => text;

    public string? File => file;

    public IReadOnlyList<SqlStatement> Statements => Splitter.Statements;

    /// <summary>False when it opts out, or is a single statement that cannot run in a transaction.</summary>
    public bool WantsTransaction =>
        !NoTransactionLine().IsMatch(text) && Statements is not [{ CannotRunInTransaction: true }];

    /// <summary>The error that shows without running it, if there is one.</summary>
    public LudoException? SyntaxError =>
        Splitter.Unclosed is { } open
            ? new LudoException(
                DataDiagnostics.Unclosed,
                $"The {(open.Text[0] == '/' ? "comment" : "quoted text")} that starts here never ends. "
                    + "Close it. Inside a string, write a quote twice: 'it''s'.",
                file,
                open.Line,
                open.Column
            )
            : null;

    private SqlSplitter Splitter => field ??= SqlSplitter.SplitScript(text, syntax, firstLine);

    // A multiline ^ would take quadratic time on a long line.
    [GeneratedRegex(
        @"(?<![^\n])[^\S\n]*(#|--)[#\- \t\u00A0]*![ \t]*No[ -]?Transaction\b",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    public static partial Regex NoTransactionLine();

    /// <summary>Whether both are the same SQL. Comments and layout do not count; text inside quotes does.</summary>
    public bool IsEquivalentTo(ScriptSection other) =>
        text == other.Text || TokenTexts().SequenceEqual(other.TokenTexts());

    /// <summary>Whether this is the copy that Play stored of <paramref name="written"/>.</summary>
    /// <remarks>Play trimmed lines, or dropped blank and <c>#</c> ones, even inside quotes.</remarks>
    public bool IsPlayCopyOf(ScriptSection written) => NormalizeLikePlay().IsEquivalentTo(written.NormalizeLikePlay());

    private ScriptSection NormalizeLikePlay()
    {
        var lines = text.Split('\n', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
        return new ScriptSection(string.Join('\n', lines.Where(line => line[0] != '#')), syntax);
    }

    private IEnumerable<string> TokenTexts() =>
        Statements.SelectMany(statement => statement.Tokens.Select(token => token.Text).Append(";"));
}

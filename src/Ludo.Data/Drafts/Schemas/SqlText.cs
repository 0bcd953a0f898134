using System.Text.RegularExpressions;
using Ludo.Data.Dialects;

namespace Ludo.Data;

/// <summary>Compares and edits fragments of SQL by their tokens.</summary>
internal static partial class SqlText
{
    /// <summary>The parts that are not empty, with spaces between them.</summary>
    public static string Join(params IEnumerable<string?> parts) =>
        string.Join(' ', parts.Where(part => !string.IsNullOrEmpty(part)));

    /// <summary>A list of columns in parentheses.</summary>
    public static string ColumnList(IEnumerable<string> columns, Dialect dialect) =>
        $"({string.Join(", ", columns.Select(dialect.QuoteIdentifier))})";

    /// <summary>The name that a token stands for, or null if it is a string, a number or a symbol.</summary>
    public static string? NameOf(SqlToken token, Dialect dialect) =>
        token switch
        {
            { Kind: SqlTokenKind.Word } when !token.Text.All(char.IsAsciiDigit) => dialect.FoldIdentifier(token.Text),
            { Kind: SqlTokenKind.Quoted, Text: ['[', .. var name, ']'] } => name,
            { Kind: SqlTokenKind.Quoted, Text: [('"' or '`') and var quote, .. var name, _] } => name.Replace(
                new string(quote, 2),
                quote.ToString(),
                StringComparison.Ordinal
            ),
            _ => null,
        };

    /// <summary>Whether two fragments differ only in layout, case, quoting and enclosing parentheses.</summary>
    public static bool AreEquivalent(string? one, string? other, Dialect dialect) =>
        one == other || Normalize(one ?? "", dialect) == Normalize(other ?? "", dialect);

    /// <summary>Whether two literals are one key, as <c>1</c> and <c>'1'</c>, or a GUID in either case.</summary>
    public static bool AreSameValue(string one, string other, Dialect dialect)
    {
        string Bare(string sql) => Normalize(WithoutCast(sql)!, dialect).Trim('\'');
        var isGuid = Guid.TryParse(one.Trim('\''), out _);
        return Bare(one).Equals(Bare(other), isGuid ? StringComparison.OrdinalIgnoreCase : StringComparison.Ordinal);
    }

    /// <summary>A fragment on one line, in a form that equivalent fragments share.</summary>
    public static string Normalize(string sql, Dialect dialect)
    {
        var cursor = new SqlCursor(sql, dialect);
        while (cursor.IsOneGroup)
            cursor = cursor.TakeGroup()!;
        var words = cursor.Remaining.Select(token => NameOf(token, dialect)?.ToUpperInvariant() ?? token.Text);
        return string.Join(' ', words);
    }

    /// <summary>A default without a cast at its end, which PostgreSQL's dumps add.</summary>
    public static string? WithoutCast(string? sql) => sql is null ? null : TrailingCast().Replace(sql, "");

    public static bool Mentions(string? sql, string name, Dialect dialect) =>
        sql is not null && SqlLexer.Read(sql, dialect.Syntax, 1).Exists(token => IsName(token, name, dialect));

    /// <summary>Replaces a name, except where it is called as a function.</summary>
    public static string Rename(string sql, string old, string name, Dialect dialect)
    {
        var tokens = SqlLexer.Read(sql, dialect.Syntax, 1);
        bool IsCall(int index) =>
            tokens[index].Kind == SqlTokenKind.Word && index + 1 < tokens.Count && tokens[index + 1].Text == "(";

        return string.Concat(
            tokens.Select(
                (token, index) =>
                    IsName(token, old, dialect) && !IsCall(index) ? dialect.QuoteIdentifier(name) : token.Text
            )
        );
    }

    private static bool IsName(SqlToken token, string name, Dialect dialect) =>
        dialect.IdentifierComparer.Equals(NameOf(token, dialect), name);

    [GeneratedRegex(@"::[a-zA-Z ]+$")]
    private static partial Regex TrailingCast();
}

using System.Globalization;
using System.Text.RegularExpressions;
using Ludo.Data.Dialects;
using MySqlConnector;

namespace Ludo.MySql;

/// <summary>Reads the server's errors, whose details are only in their messages.</summary>
internal static partial class MySqlErrors
{
    private const int ShownLength = 30;

    public static DatabaseErrorKind KindOf(Exception exception) =>
        (exception as MySqlException)?.ErrorCode switch
        {
            MySqlErrorCode.ParseError => DatabaseErrorKind.UnexpectedToken,
            MySqlErrorCode.LockDeadlock or MySqlErrorCode.CheckRead => DatabaseErrorKind.SerializationFailure,
            _ => DatabaseErrorKind.Other,
        };

    /// <summary>A syntax error without its advice to read the manual, or null for any other error.</summary>
    public static string? ShortMessage(Exception exception)
    {
        if (MatchSyntaxError(exception) is not { } error)
            return null;
        var rest = error.Groups["rest"].Value.Split('\n')[0];
        return rest.Length == 0
            ? "Syntax error at the end of the statement."
            : $"Syntax error near '{rest[..Math.Min(rest.Length, ShownLength)]}'.";
    }

    /// <summary>Where a syntax error is. The server gives the line, and the text from the error onwards.</summary>
    public static int? OffsetOf(Exception exception, string sql)
    {
        if (MatchSyntaxError(exception) is not { } error)
            return null;
        var rest = error.Groups["rest"].Value;
        if (sql.EndsWith(rest, StringComparison.Ordinal))
            return sql.Length - rest.Length;

        // A long text is cut short.
        var line = int.Parse(error.Groups["line"].Value, CultureInfo.InvariantCulture);
        var lineStart = sql.Split('\n').Take(line - 1).Sum(text => text.Length + 1);
        var start = rest[..Math.Min(rest.Length, ShownLength)];
        var found = sql.IndexOf(start, Math.Min(lineStart, sql.Length), StringComparison.Ordinal);
        return found < 0 ? lineStart : found;
    }

    public static ConstraintError? ReadConstraint(Exception exception) =>
        (exception as MySqlException)?.ErrorCode switch
        {
            MySqlErrorCode.DuplicateKeyEntry => ReadNames(DuplicateKey(), exception, isForeignKey: false),
            MySqlErrorCode.RowIsReferenced
            or MySqlErrorCode.RowIsReferenced2
            or MySqlErrorCode.NoReferencedRow
            or MySqlErrorCode.NoReferencedRow2 => ReadNames(ForeignKey(), exception, isForeignKey: true),
            _ => null,
        };

    private static ConstraintError ReadNames(Regex pattern, Exception exception, bool isForeignKey)
    {
        var groups = pattern.Match(exception.Message).Groups;
        string? Named(string group) => groups[group].Success ? groups[group].Value : null;
        return new ConstraintError(isForeignKey) { Table = Named("table"), Name = Named("name") };
    }

    private static Match? MatchSyntaxError(Exception exception) =>
        exception is MySqlException { ErrorCode: MySqlErrorCode.ParseError }
        && SyntaxError().Match(exception.Message) is { Success: true } match
            ? match
            : null;

    [GeneratedRegex("near '(?<rest>.*)' at line (?<line>[0-9]+)$", RegexOptions.Singleline)]
    private static partial Regex SyntaxError();

    // The value comes before it and may hold anything. MariaDB leaves the table out.
    [GeneratedRegex(@" for key '((?<table>[^'.]+)\.)?(?<name>[^']+)'$")]
    private static partial Regex DuplicateKey();

    [GeneratedRegex(@"\.`(?<table>[^`]+)`, CONSTRAINT `(?<name>[^`]+)`")]
    private static partial Regex ForeignKey();
}

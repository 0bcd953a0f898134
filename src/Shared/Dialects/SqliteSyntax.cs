using Ludo.Data.Dialects;

namespace Ludo.Data;

/// <summary>SQLite's lexing rules, shared with <c>ludo inspect</c>, which loads no dialect.</summary>
internal static class SqliteSyntax
{
    public const string DialectName = "sqlite";

    public static SqlSyntax Rules { get; } =
        new()
        {
            HashComments = true,
            BacktickIdentifiers = true,
            BracketIdentifiers = true,
            DollarQuotedStrings = true,
        };
}

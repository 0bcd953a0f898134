using Ludo.Data.Dialects;

namespace Ludo.Postgres;

/// <summary>PostgreSQL's lexing rules, shared with <c>ludo inspect</c>, which loads no dialect.</summary>
internal static class PostgresSyntax
{
    public const string DialectName = "postgres";

    public static SqlSyntax Rules { get; } =
        new()
        {
            NestedComments = true,
            EscapeStrings = true,
            DollarQuotedStrings = true,
        };
}

using Ludo.Data.Dialects;

namespace Ludo.MySql;

/// <summary>MySQL's lexing rules, shared with <c>ludo inspect</c>, which loads no dialect.</summary>
internal static class MySqlSyntax
{
    public const string DialectName = "mysql";

    public static SqlSyntax Rules { get; } =
        new()
        {
            HashComments = true,
            BacktickIdentifiers = true,
            BackslashEscapes = true,
            ExecutableComments = true,
            DelimiterCommand = true,
        };
}

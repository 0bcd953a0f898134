using System.Reflection;
using System.Text.RegularExpressions;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Diagnostics;
using Microsoft.EntityFrameworkCore.Query;
using Microsoft.EntityFrameworkCore.Query.SqlExpressions;
using Microting.EntityFrameworkCore.MySql.Query.Internal;

namespace Ludo.MySql;

/// <summary>
/// Matches a regular expression by its exact characters, whatever a column's character set and collation.
/// </summary>
/// <remarks>Left alone, a pattern that a Latin-1 column could not hold is an error.</remarks>
internal sealed class RegexTranslator(ISqlExpressionFactory factory)
    : IMethodCallTranslatorPlugin,
        IMethodCallTranslator
{
    public IEnumerable<IMethodCallTranslator> Translators => [this];

    public SqlExpression? Translate(
        SqlExpression? instance,
        MethodInfo method,
        IReadOnlyList<SqlExpression> arguments,
        IDiagnosticsLogger<DbLoggerCategory.Query> logger
    )
    {
        if (
            method.DeclaringType != typeof(Regex)
            || method.Name != nameof(Regex.IsMatch)
            || arguments is not [var text, var pattern]
        )
            return null;
        var sql = (MySqlSqlExpressionFactory)factory;
        return sql.Regexp(sql.Collate(text, "utf8mb4", BinaryCollation.Name), pattern);
    }
}

using System.Reflection;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Diagnostics;
using Microsoft.EntityFrameworkCore.Query;
using Microsoft.EntityFrameworkCore.Query.SqlExpressions;

namespace Ludo.Postgres;

/// <summary>Translates <c>DateTimeOffset.Now</c>, which is the same instant as <c>UtcNow</c>.</summary>
internal sealed class NowTranslator(ISqlExpressionFactory sql) : IMemberTranslatorPlugin, IMemberTranslator
{
    public IEnumerable<IMemberTranslator> Translators => [this];

    public SqlExpression? Translate(
        SqlExpression? instance,
        MemberInfo member,
        Type returnType,
        IDiagnosticsLogger<DbLoggerCategory.Query> logger
    ) =>
        member.DeclaringType == typeof(DateTimeOffset) && member.Name == nameof(DateTimeOffset.Now)
            ? sql.Function("now", [], nullable: false, [], returnType)
            : null;
}

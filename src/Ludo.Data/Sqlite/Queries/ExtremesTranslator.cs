using System.Reflection;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Diagnostics;
using Microsoft.EntityFrameworkCore.Query;
using Microsoft.EntityFrameworkCore.Query.Internal;
using Microsoft.EntityFrameworkCore.Query.SqlExpressions;

namespace Ludo.Data;

/// <summary>
/// Allows Min and Max of <see cref="DateTimeOffset"/> and <see cref="TimeSpan"/>, which the provider refuses.
/// </summary>
internal sealed class ExtremesTranslator(ISqlExpressionFactory sql)
    : IAggregateMethodCallTranslatorPlugin,
        IAggregateMethodCallTranslator
{
    private readonly QueryableAggregateMethodTranslator standard = new(sql);

    public IEnumerable<IAggregateMethodCallTranslator> Translators => [this];

    public SqlExpression? Translate(
        MethodInfo method,
        EnumerableExpression source,
        IReadOnlyList<SqlExpression> arguments,
        IDiagnosticsLogger<DbLoggerCategory.Query> logger
    )
    {
        var isExtreme = method.Name is nameof(Queryable.Min) or nameof(Queryable.Max);
        return isExtreme && source.Selector is SqlExpression value && OrderingTranslator.NeedsHelp(value)
            ? standard.Translate(method, source, arguments, logger)
            : null;
    }
}

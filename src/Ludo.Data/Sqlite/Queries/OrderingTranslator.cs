using System.Linq.Expressions;
using Microsoft.EntityFrameworkCore.Query;
using Microsoft.EntityFrameworkCore.Query.SqlExpressions;
using Microsoft.EntityFrameworkCore.Sqlite.Query.Internal;

namespace Ludo.Data;

/// <summary>
/// Allows ordering by <see cref="DateTimeOffset"/> and <see cref="TimeSpan"/>, which the provider refuses.
/// </summary>
internal sealed class OrderingTranslator : SqliteQueryableMethodTranslatingExpressionVisitor
{
    private OrderingTranslator(
        QueryableMethodTranslatingExpressionVisitorDependencies dependencies,
        RelationalQueryableMethodTranslatingExpressionVisitorDependencies relational,
        RelationalQueryCompilationContext compilation
    )
        : base(dependencies, relational, compilation) { }

    private OrderingTranslator(OrderingTranslator parent)
        : base(parent) { }

    /// <summary>Whether the provider cannot compare it, but a collation of Ludo's can.</summary>
    public static bool NeedsHelp(SqlExpression expression)
    {
        var type = expression.TypeMapping.StoredType() ?? expression.Type;
        return type == typeof(DateTimeOffset) || type == typeof(TimeSpan);
    }

    protected override QueryableMethodTranslatingExpressionVisitor CreateSubqueryVisitor() =>
        new OrderingTranslator(this);

    protected override ShapedQueryExpression? TranslateOrderBy(
        ShapedQueryExpression source,
        LambdaExpression keySelector,
        bool ascending
    )
    {
        if (TranslateKey(source, keySelector) is not { } key)
            return base.TranslateOrderBy(source, keySelector, ascending);
        ((SelectExpression)source.QueryExpression).ApplyOrdering(new OrderingExpression(key, ascending));
        return source;
    }

    protected override ShapedQueryExpression? TranslateThenBy(
        ShapedQueryExpression source,
        LambdaExpression keySelector,
        bool ascending
    )
    {
        if (TranslateKey(source, keySelector) is not { } key)
            return base.TranslateThenBy(source, keySelector, ascending);
        ((SelectExpression)source.QueryExpression).AppendOrdering(new OrderingExpression(key, ascending));
        return source;
    }

    private SqlExpression? TranslateKey(ShapedQueryExpression source, LambdaExpression keySelector) =>
        TranslateLambdaExpression(source, keySelector) is { } key && NeedsHelp(key) ? key : null;

    public sealed class Factory(
        QueryableMethodTranslatingExpressionVisitorDependencies dependencies,
        RelationalQueryableMethodTranslatingExpressionVisitorDependencies relational
    ) : IQueryableMethodTranslatingExpressionVisitorFactory
    {
        public QueryableMethodTranslatingExpressionVisitor Create(QueryCompilationContext queryCompilationContext) =>
            new OrderingTranslator(
                dependencies,
                relational,
                (RelationalQueryCompilationContext)queryCompilationContext
            );
    }
}

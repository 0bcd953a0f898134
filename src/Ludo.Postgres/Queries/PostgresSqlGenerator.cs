using System.Linq.Expressions;
using Microsoft.EntityFrameworkCore.Query;
using Microsoft.EntityFrameworkCore.Query.SqlExpressions;
using Microsoft.EntityFrameworkCore.Storage;
using Npgsql.EntityFrameworkCore.PostgreSQL.Infrastructure.Internal;
using Npgsql.EntityFrameworkCore.PostgreSQL.Query.Internal;

namespace Ludo.Postgres;

/// <summary>Writes a query's SQL by the database's <see cref="QueryRules"/>.</summary>
internal sealed class PostgresSqlGenerator(
    QuerySqlGeneratorDependencies dependencies,
    IRelationalTypeMappingSource types,
    Version version,
    QueryRules rules
) : NpgsqlQuerySqlGenerator(dependencies, types, reverseNullOrderingEnabled: false, version)
{
    private SqlExpression? filter;

    protected override void GenerateOrderings(SelectExpression selectExpression)
    {
        var outer = filter;
        filter = selectExpression.Predicate;
        base.GenerateOrderings(selectExpression);
        filter = outer;
    }

    // Only where it matters, since an ordinary index cannot give this order.
    protected override Expression VisitOrdering(OrderingExpression ordering)
    {
        base.VisitOrdering(ordering);
        if (rules.NullsFirst && MayBeNull(ordering.Expression))
            Sql.Append(ordering.IsAscending ? " NULLS FIRST" : " NULLS LAST");
        return ordering;
    }

    // A bare number is compared as a double, which no real column equals.
    protected override Expression VisitSqlConstant(SqlConstantExpression sqlConstantExpression)
    {
        base.VisitSqlConstant(sqlConstantExpression);
        if (sqlConstantExpression is { Value: float, TypeMapping.StoreType: "real" })
            Sql.Append("::real");
        return sqlConstantExpression;
    }

    protected override Expression VisitSqlFunction(SqlFunctionExpression e)
    {
        var changesCase = e is { Name: "lower" or "upper", Arguments: [{ Type: var type }] } && type == typeof(string);
        if (!changesCase || rules.CaseCollation is null)
            return base.VisitSqlFunction(e);

        Sql.Append("(");
        base.VisitSqlFunction(e.Update(null, [new CollateExpression(e.Arguments![0], rules.CaseCollation)]));
        Sql.Append(" COLLATE \"default\")");
        return e;
    }

    private static bool ExcludesNull(SqlExpression? condition, ColumnExpression column) =>
        condition switch
        {
            SqlBinaryExpression { OperatorType: ExpressionType.AndAlso } both => ExcludesNull(both.Left, column)
                || ExcludesNull(both.Right, column),
            SqlBinaryExpression
            {
                OperatorType: not (ExpressionType.OrElse or ExpressionType.Or or ExpressionType.Coalesce)
            } comparison => comparison.Left.Equals(column) || comparison.Right.Equals(column),
            SqlUnaryExpression { OperatorType: ExpressionType.NotEqual } isNotNull => isNotNull.Operand.Equals(column),
            _ => false,
        };

    private bool MayBeNull(SqlExpression expression)
    {
        var finder = new NullFinder(column => column.IsNullable && !ExcludesNull(filter, column));
        finder.Visit(expression);
        return finder.Found;
    }

    public sealed class Factory(
        QuerySqlGeneratorDependencies dependencies,
        IRelationalTypeMappingSource types,
        INpgsqlSingletonOptions options,
        QueryRules rules
    ) : IQuerySqlGeneratorFactory
    {
        public QuerySqlGenerator Create() =>
            new PostgresSqlGenerator(dependencies, types, options.PostgresVersion, rules);
    }

    private sealed class NullFinder(Func<ColumnExpression, bool> isNullable) : ExpressionVisitor
    {
        public bool Found { get; private set; }

        protected override Expression VisitExtension(Expression node)
        {
            Found |= node switch
            {
                ColumnExpression column => isNullable(column),
                JsonScalarExpression member => member.IsNullable,
                ScalarSubqueryExpression
                or SqlConstantExpression { Value: null }
                or CaseExpression { ElseResult: null } => true,
                SqlFunctionExpression { Name: "NULLIF" } => true,
                _ => false,
            };
            return Found ? node : base.VisitExtension(node);
        }
    }
}

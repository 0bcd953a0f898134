using System.Linq.Expressions;
using Microsoft.EntityFrameworkCore.Query;
using Microsoft.EntityFrameworkCore.Query.SqlExpressions;
using Microsoft.EntityFrameworkCore.Sqlite.Query.Internal;

namespace Ludo.Data;

/// <summary>Sorts and groups times and decimals by their meaning, and not by their text.</summary>
internal sealed class SortingPostprocessor(
    QueryTranslationPostprocessorDependencies dependencies,
    RelationalQueryTranslationPostprocessorDependencies relational,
    RelationalQueryCompilationContext compilation
) : SqliteQueryTranslationPostprocessor(dependencies, relational, compilation)
{
    public override Expression Process(Expression query)
    {
        var database = DatabaseExtension.Find(QueryCompilationContext.ContextOptions) as SqliteDatabase;
        return new Collator(database).Visit(base.Process(query));
    }

    public sealed class Factory(
        QueryTranslationPostprocessorDependencies dependencies,
        RelationalQueryTranslationPostprocessorDependencies relational
    ) : IQueryTranslationPostprocessorFactory
    {
        public QueryTranslationPostprocessor Create(QueryCompilationContext queryCompilationContext) =>
            new SortingPostprocessor(
                dependencies,
                relational,
                (RelationalQueryCompilationContext)queryCompilationContext
            );
    }

    private sealed class Collator(SqliteDatabase? database) : ExpressionVisitor
    {
        private SelectExpression? current;

        protected override Expression VisitExtension(Expression node) =>
            node switch
            {
                ShapedQueryExpression shaped => shaped.Update(
                    Visit(shaped.QueryExpression),
                    Visit(shaped.ShaperExpression)
                ),
                SelectExpression select => VisitSelect(select),
                OrderingExpression ordering => ordering.Update(Collate(ordering.Expression)),
                DistinctExpression distinct => distinct.Update(Collate(distinct.Operand)),
                SqlFunctionExpression { Name: "MAX" or "MIN" or "max" or "min", Arguments: { } arguments } extreme =>
                    extreme.Update(null, [.. arguments.Select(Collate)]),
                _ => base.VisitExtension(node),
            };

        private SelectExpression VisitSelect(SelectExpression select)
        {
            var outer = current;
            current = select;
            var visited = (SelectExpression)base.VisitExtension(select);
            if (visited.IsDistinct || visited.GroupBy.Count > 0)
            {
                var groupBy = visited.GroupBy.Select(Collate).ToList();
                var projections = visited.IsDistinct
                    ? [.. visited.Projection.Select(each => each.Update(Collate(each.Expression)))]
                    : visited.Projection;
                visited = visited.Update(
                    visited.Tables,
                    visited.Predicate,
                    groupBy,
                    visited.Having,
                    projections,
                    visited.Orderings,
                    visited.Offset,
                    visited.Limit
                );
            }

            current = outer;
            return visited;
        }

        private SqlExpression Collate(SqlExpression expression)
        {
            var visited = (SqlExpression)Visit(expression);
            if (visited is CollateExpression or DistinctExpression or SqlConstantExpression or SqlParameterExpression)
                return visited;
            if (SqliteFunctions.CollationFor(visited.TypeMapping) is not { } collation)
                return visited;

            // A collation would make the index useless.
            var keepsIndex = visited.TypeMapping.StoredType() == typeof(DateTime) && HasSortedIndex(visited, current);
            return keepsIndex ? visited : new CollateExpression(visited, collation);
        }

        // A column is followed through subqueries, since the parts of a split query must sort alike.
        private bool HasSortedIndex(SqlExpression expression, SelectExpression? select)
        {
            if (expression is not ColumnExpression column)
                return false;
            var source = select
                ?.Tables.Select(table => (table as JoinExpressionBase)?.Table ?? table)
                .FirstOrDefault(table => table.Alias == column.TableAlias);
            return source switch
            {
                TableExpression table => database?.TimeIndexes.CanSort(table.Name, column.Name) == true,
                SelectExpression subquery => subquery.Projection.Any(each =>
                    each.Alias == column.Name && HasSortedIndex(each.Expression, subquery)
                ),
                _ => false,
            };
        }
    }
}

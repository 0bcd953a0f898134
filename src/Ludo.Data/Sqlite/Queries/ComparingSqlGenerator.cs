using System.Linq.Expressions;
using Microsoft.EntityFrameworkCore.Query;
using Microsoft.EntityFrameworkCore.Query.SqlExpressions;
using Microsoft.EntityFrameworkCore.Sqlite.Query.Internal;
using Microsoft.EntityFrameworkCore.Storage;

namespace Ludo.Data;

/// <summary>Writes comparisons that find a time, a decimal or a Guid however plain SQL has spelt it.</summary>
/// <remarks>An index cannot serve a collation, so each also gets a looser condition that an index can.</remarks>
internal sealed class ComparingSqlGenerator(QuerySqlGeneratorDependencies dependencies)
    : SqliteQuerySqlGenerator(dependencies)
{
    protected override Expression VisitSqlBinary(SqlBinaryExpression sqlBinaryExpression)
    {
        var comparison = WithColumnFirst(sqlBinaryExpression);
        if (comparison is null || IsJoin(comparison))
            return base.VisitSqlBinary(sqlBinaryExpression);

        if (IsGuid(comparison.Left) && comparison.OperatorType is ExpressionType.Equal or ExpressionType.NotEqual)
            GenerateGuidIn(comparison.Left, [comparison.Right], comparison.OperatorType == ExpressionType.NotEqual);
        else if (SqliteFunctions.CollationFor(comparison.Left.TypeMapping) is { } collation)
            GenerateCollated(comparison, collation);
        else
            base.VisitSqlBinary(sqlBinaryExpression);
        return sqlBinaryExpression;
    }

    protected override void GenerateIn(InExpression inExpression, bool negated)
    {
        var item = inExpression.Item;
        if (IsGuid(item) && inExpression.Values is { } values)
            GenerateGuidIn(item, values, negated);
        else if (SqliteFunctions.CollationFor(item.TypeMapping) is { } collation)
            base.GenerateIn(
                inExpression.Update(
                    new CollateExpression(item, collation),
                    inExpression.Subquery,
                    inExpression.Values,
                    null
                ),
                negated
            );
        else
            base.GenerateIn(inExpression, negated);
    }

    // A float is stored as a double, whose digits differ from its own.
    protected override Expression VisitSqlConstant(SqlConstantExpression sqlConstantExpression)
    {
        if (sqlConstantExpression is not { Value: float value, TypeMapping: FloatTypeMapping { Converter: null } })
            return base.VisitSqlConstant(sqlConstantExpression);
        Sql.Append(DoubleTypeMapping.Default.GenerateSqlLiteral((double)value));
        return sqlConstantExpression;
    }

    private static bool IsGuid(SqlExpression expression) => expression.TypeMapping.StoredType() == typeof(Guid);

    // With a collation, a join would read all of one table for each row of the other.
    private static bool IsJoin(SqlBinaryExpression comparison) =>
        comparison is { OperatorType: ExpressionType.Equal, Left: ColumnExpression left, Right: ColumnExpression right }
        && left.TableAlias != right.TableAlias;

    // Null if it is not a comparison.
    private static SqlBinaryExpression? WithColumnFirst(SqlBinaryExpression binary)
    {
        ExpressionType? mirrored = binary.OperatorType switch
        {
            ExpressionType.Equal or ExpressionType.NotEqual => binary.OperatorType,
            ExpressionType.LessThan => ExpressionType.GreaterThan,
            ExpressionType.LessThanOrEqual => ExpressionType.GreaterThanOrEqual,
            ExpressionType.GreaterThan => ExpressionType.LessThan,
            ExpressionType.GreaterThanOrEqual => ExpressionType.LessThanOrEqual,
            _ => null,
        };
        if (mirrored is null)
            return null;
        return binary is { Left: not ColumnExpression, Right: ColumnExpression }
            ? new SqlBinaryExpression(mirrored.Value, binary.Right, binary.Left, binary.Type, binary.TypeMapping)
            : binary;
    }

    // The driver writes a Guid in upper case, and nearly everything else in lower case.
    private void GenerateGuidIn(SqlExpression item, IReadOnlyList<SqlExpression> values, bool negated)
    {
        Visit(item);
        Sql.Append(negated ? " NOT IN (" : " IN (");
        foreach (var (index, value) in values.Index())
        {
            if (index > 0)
                Sql.Append(", ");
            Visit(value);
            Sql.Append(", lower(");
            Visit(value);
            Sql.Append(")");
        }

        Sql.Append(")");
    }

    private void GenerateCollated(SqlBinaryExpression comparison, string collation)
    {
        Sql.Append("(");
        if (
            collation == SqliteFunctions.InstantCollation
            && comparison is { Left: ColumnExpression, Right: not ColumnExpression }
        )
        {
            // Whatever its offset, an instant's text starts with a date within a day of its date in UTC.
            var kind = comparison.OperatorType;
            if (kind is ExpressionType.Equal or ExpressionType.GreaterThan or ExpressionType.GreaterThanOrEqual)
                GenerateDateBound(comparison, ">=", days: -1);
            if (kind is ExpressionType.Equal or ExpressionType.LessThan or ExpressionType.LessThanOrEqual)
                GenerateDateBound(comparison, "<", days: 2);
        }

        base.VisitSqlBinary(comparison.Update(new CollateExpression(comparison.Left, collation), comparison.Right));
        Sql.Append(")");
    }

    private void GenerateDateBound(SqlBinaryExpression comparison, string relation, int days)
    {
        Visit(comparison.Left);
        Sql.Append($" {relation} {SqliteFunctions.AddDays}(");
        Visit(comparison.Right);
        Sql.Append(FormattableString.Invariant($", {days}) AND "));
    }

    public sealed class Factory(QuerySqlGeneratorDependencies dependencies) : IQuerySqlGeneratorFactory
    {
        public QuerySqlGenerator Create() => new ComparingSqlGenerator(dependencies);
    }
}

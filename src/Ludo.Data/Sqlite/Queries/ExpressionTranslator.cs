using System.Linq.Expressions;
using Microsoft.EntityFrameworkCore.Query;
using Microsoft.EntityFrameworkCore.Query.SqlExpressions;
using Microsoft.EntityFrameworkCore.Sqlite.Query.Internal;

namespace Ludo.Data;

/// <summary>
/// Translates what SQLite's provider refuses, or answers differently from C# and from other databases.
/// </summary>
internal sealed class ExpressionTranslator(
    RelationalSqlTranslatingExpressionVisitorDependencies dependencies,
    QueryCompilationContext compilation,
    QueryableMethodTranslatingExpressionVisitor queryTranslator
) : SqliteSqlTranslatingExpressionVisitor(dependencies, compilation, queryTranslator)
{
    private static readonly HashSet<string> ExactParts =
    [
        "Year",
        "Month",
        "Day",
        "DayOfYear",
        "DayOfWeek",
        "Date",
        "Hour",
        "Minute",
        "Second",
    ];

    private ISqlExpressionFactory Sql => Dependencies.SqlExpressionFactory;

    protected override Expression VisitBinary(BinaryExpression binaryExpression)
    {
        var translated = base.VisitBinary(binaryExpression);
        if (translated is SqlBinaryExpression both && MixesFormats(both.Left, both.Right))
            return QueryCompilationContext.NotTranslatedExpression;

        var isOrdering =
            binaryExpression.NodeType
            is ExpressionType.LessThan
                or ExpressionType.LessThanOrEqual
                or ExpressionType.GreaterThan
                or ExpressionType.GreaterThanOrEqual;
        if (translated is SqlExpression || !isOrdering)
            return translated;

        if (
            Visit(binaryExpression.Left) is not SqlExpression left
            || Visit(binaryExpression.Right) is not SqlExpression right
        )
            return translated;
        var canCompare =
            (OrderingTranslator.NeedsHelp(left) || OrderingTranslator.NeedsHelp(right)) && !MixesFormats(left, right);
        return canCompare
            ? Sql.MakeBinary(binaryExpression.NodeType, left, right, typeMapping: null) ?? translated
            : translated;
    }

    // An offset is always zero, so its parts are those of the DateTime, which the provider can translate.
    protected override Expression VisitMember(MemberExpression memberExpression)
    {
        var member = memberExpression.Member;
        var isClock = memberExpression.Expression is null && member.Name is "Now" or "UtcNow" or "Today";
        if (isClock && (member.DeclaringType == typeof(DateTime) || member.DeclaringType == typeof(DateTimeOffset)))
            return TranslateClock(member.Name, memberExpression.Type);
        if (
            member.DeclaringType != typeof(DateTimeOffset)
            || VisitInstant(memberExpression.Expression) is not { } instant
        )
            return base.VisitMember(memberExpression);

        var asDateTime = Retype(instant, typeof(DateTime));
        if (member.Name is nameof(DateTimeOffset.UtcDateTime) or nameof(DateTimeOffset.DateTime))
            return asDateTime;
        return ExactParts.Contains(member.Name)
            ? base.VisitMember(Expression.Property(asDateTime, member.Name))
            : base.VisitMember(memberExpression);
    }

    protected override Expression VisitMethodCall(MethodCallExpression methodCallExpression)
    {
        var method = methodCallExpression.Method;
        if (method.DeclaringType == typeof(DateTimeOffset) && method.Name.StartsWith("Add", StringComparison.Ordinal))
            return TranslateAddition(methodCallExpression) ?? base.VisitMethodCall(methodCallExpression);

        var translated = base.VisitMethodCall(methodCallExpression);
        if (method.DeclaringType != typeof(string))
            return translated;
        return (method.Name, translated) switch
        {
            (nameof(string.ToLower), SqlFunctionExpression { Arguments: [var text] }) => Call(
                SqliteFunctions.Lower,
                text
            ),
            (nameof(string.ToUpper), SqlFunctionExpression { Arguments: [var text] }) => Call(
                SqliteFunctions.Upper,
                text
            ),
            (nameof(string.StartsWith) or nameof(string.EndsWith), LikeExpression like) => Sql.AndAlso(
                like,
                MatchesCase(methodCallExpression)
            ),
            _ => translated,
        };
    }

    // An application's own converter may store an offset as a number, which the clock's text cannot be compared with.
    private static bool MixesFormats(SqlExpression left, SqlExpression right) =>
        left is { TypeMapping: not null }
        && right is { TypeMapping: not null }
        && left.Type == typeof(DateTimeOffset)
        && right.Type == typeof(DateTimeOffset)
        && OrderingTranslator.NeedsHelp(left) != OrderingTranslator.NeedsHelp(right);

    private SqlExpression? VisitInstant(Expression? expression) =>
        Visit(expression) is SqlExpression translated && OrderingTranslator.NeedsHelp(translated) ? translated : null;

    // The provider gives local time for Now and Today, which no stored instant is in.
    private Expression TranslateClock(string name, Type type)
    {
        var now = base.VisitMember(Expression.Property(null, typeof(DateTime), nameof(DateTime.UtcNow)));
        return name == nameof(DateTime.Today)
            ? base.VisitMember(Expression.Property(now, nameof(DateTime.Date)))
            : Retype((SqlExpression)now, type);
    }

    private SqlExpression? TranslateAddition(MethodCallExpression call)
    {
        var twin = typeof(DateTime).GetMethod(call.Method.Name, [.. call.Arguments.Select(argument => argument.Type)]);
        if (twin is null || VisitInstant(call.Object) is not { } instant)
            return null;
        var sum = base.VisitMethodCall(Expression.Call(Retype(instant, typeof(DateTime)), twin, call.Arguments));
        return sum is SqlExpression translated ? Retype(translated, typeof(DateTimeOffset)) : null;
    }

    // Both kinds of instant are ISO 8601 text, so the cast changes only how the result is read.
    private SqlExpression Retype(SqlExpression instant, Type type) =>
        instant.Type == type
            ? instant
            : Sql.Convert(Sql.ApplyDefaultTypeMapping(instant), type, Dependencies.TypeMappingSource.FindMapping(type));

    // SQLite's LIKE ignores the case of ASCII letters.
    private SqlExpression MatchesCase(MethodCallExpression call)
    {
        var text = Sql.ApplyDefaultTypeMapping((SqlExpression)Visit(call.Object!));
        var affix = Sql.ApplyDefaultTypeMapping((SqlExpression)Visit(call.Arguments[0]));
        if (call.Method.Name == nameof(string.EndsWith))
        {
            var skipped = Sql.Subtract(Measure("length", text), Measure("length", affix));
            text = Call("substr", text, Sql.Add(skipped, Sql.Constant(1)));
        }

        return Sql.Equal(Measure("instr", text, affix), Sql.Constant(1));
    }

    private SqlExpression Measure(string function, params SqlExpression[] arguments) =>
        Sql.Function(function, arguments, nullable: true, arguments.Select(_ => true), typeof(int));

    private SqlExpression Call(string function, params SqlExpression[] arguments) =>
        Sql.Function(
            function,
            arguments,
            nullable: true,
            arguments.Select(_ => true),
            typeof(string),
            arguments[0].TypeMapping
        );

    public sealed class Factory(RelationalSqlTranslatingExpressionVisitorDependencies dependencies)
        : IRelationalSqlTranslatingExpressionVisitorFactory
    {
        public RelationalSqlTranslatingExpressionVisitor Create(
            QueryCompilationContext queryCompilationContext,
            QueryableMethodTranslatingExpressionVisitor queryableMethodTranslatingExpressionVisitor
        ) =>
            new ExpressionTranslator(
                dependencies,
                queryCompilationContext,
                queryableMethodTranslatingExpressionVisitor
            );
    }
}

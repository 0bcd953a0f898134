using System.Linq.Expressions;

namespace Ludo.Data;

/// <summary>Sorts a query by a column that a visitor chose.</summary>
public static class Sorting
{
    /// <summary>
    /// Orders the rows by one of the columns. Add <c>ThenBy</c> with a key, so that pages do not overlap.
    /// </summary>
    /// <param name="query">An EF Core query.</param>
    /// <param name="sort">
    /// A column's members in any letter case, such as <c>title</c> or <c>project.name</c>, after a minus for
    /// descending. With any other text, <c>ThenBy</c> alone decides.
    /// </param>
    /// <param name="columns">What may be sorted by, such as <c>ticket => ticket.Title</c>.</param>
    public static IOrderedQueryable<T> SortBy<T>(
        this IQueryable<T> query,
        string? sort,
        params Expression<Func<T, object?>>[] columns
    )
    {
        var names = Array.ConvertAll(columns, column => NameOf(Unboxed(column.Body)));
        var index = Array.FindIndex(names, name =>
            name.Equals(sort?.TrimStart('-'), StringComparison.OrdinalIgnoreCase)
        );
        if (index < 0)
            return query.OrderBy(_ => 0);

        var key = Expression.Lambda(Unboxed(columns[index].Body), columns[index].Parameters);
        var method = sort!.StartsWith('-') ? nameof(Queryable.OrderByDescending) : nameof(Queryable.OrderBy);
        var call = Expression.Call(
            typeof(Queryable),
            method,
            [typeof(T), key.ReturnType],
            query.Expression,
            Expression.Quote(key)
        );
        return (IOrderedQueryable<T>)query.Provider.CreateQuery<T>(call);
    }

    private static Expression Unboxed(Expression body) =>
        body is UnaryExpression { NodeType: ExpressionType.Convert } boxed && body.Type == typeof(object)
            ? boxed.Operand
            : body;

    private static string NameOf(Expression column) =>
        column switch
        {
            MemberExpression { Expression: ParameterExpression } own => own.Member.Name,
            MemberExpression { Expression: { } owner } inner => $"{NameOf(owner)}.{inner.Member.Name}",
            _ => throw new ArgumentException(
                $"A column is named by its members, as in ticket => ticket.Title, and '{column}' has none. "
                    + "Select it into a member first.",
                nameof(column)
            ),
        };
}

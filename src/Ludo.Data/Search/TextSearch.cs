using System.Linq.Expressions;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;
using Microsoft.EntityFrameworkCore.Query;

namespace Ludo.Data;

/// <summary>Searches text in the same way on every database.</summary>
public static class TextSearch
{
    private static readonly MethodInfo IsMatch = typeof(Regex).GetMethod(
        nameof(Regex.IsMatch),
        [typeof(string), typeof(string)]
    )!;

    /// <summary>Keeps the rows that have each word of a text in some member, ignoring case and accents.</summary>
    /// <remarks>
    /// A word may be part of a longer one, and no character has a special meaning. It reads every row, as LIKE does.
    /// </remarks>
    /// <param name="query">An EF Core query.</param>
    /// <param name="text">
    /// What a visitor typed. Its first 10 words and 200 characters count. With none, all rows match.
    /// </param>
    /// <param name="members">The members to look in, such as <c>book => book.Title</c>.</param>
    public static IQueryable<T> Search<T>(
        this IQueryable<T> query,
        string? text,
        params Expression<Func<T, string?>>[] members
    )
    {
        if (members.Length == 0)
            throw new ArgumentException(
                "Name a member to search, as in Search(text, book => book.Title).",
                nameof(members)
            );

        var row = Expression.Parameter(typeof(T), "row");
        var values = Array.ConvertAll(members, member =>
            ReplacingExpressionVisitor.Replace(member.Parameters[0], row, member.Body)
        );
        foreach (var pattern in SearchPatterns.Of(text ?? ""))
        {
            // EF Core makes a parameter of a field, where it would write a constant into the SQL.
            var parameter = Expression.Field(
                Expression.Constant(new StrongBox<string>(pattern)),
                nameof(StrongBox<>.Value)
            );
            var matches = values.Select(value => Matches(value, parameter));
            query = query.Where(Expression.Lambda<Func<T, bool>>(matches.Aggregate(Expression.OrElse), row));
        }

        return query;
    }

    private static BinaryExpression Matches(Expression value, Expression pattern)
    {
        var hasValue = Expression.NotEqual(value, Expression.Constant(null, typeof(string)));
        return Expression.AndAlso(hasValue, Expression.Call(IsMatch, value, pattern));
    }
}

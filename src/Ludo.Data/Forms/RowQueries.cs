using System.Linq.Expressions;
using System.Reflection;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Metadata;

namespace Ludo.Data;

/// <summary>A value that a property must have, or must not.</summary>
internal sealed record PropertyValue(IProperty Property, object? Value);

/// <summary>
/// Queries an entity type that is known only at run time. The query filters apply unless they are lifted.
/// </summary>
internal abstract class RowQueries
{
    private static readonly MethodInfo PropertyMethod = typeof(EF).GetMethod(nameof(EF.Property))!;

    public static RowQueries For(DbContext db, IEntityType type) =>
        (RowQueries)Activator.CreateInstance(typeof(Typed<>).MakeGenericType(type.ClrType), db)!;

    /// <summary>The rows that have some of these keys.</summary>
    public abstract Task<List<object>> Find(
        IProperty key,
        IReadOnlyList<object> values,
        CancellationToken cancellation
    );

    /// <summary>The rows that have all of these values.</summary>
    public abstract Task<List<object>> Find(IEnumerable<PropertyValue> values, CancellationToken cancellation);

    /// <summary>Whether a row has all of these values, other than the one with that key.</summary>
    public abstract Task<bool> Any(
        IEnumerable<PropertyValue> values,
        IReadOnlyList<PropertyValue> exceptKey,
        bool liftsFilters,
        CancellationToken cancellation
    );

    private static MethodCallExpression Read(Expression row, IProperty property) =>
        Expression.Call(PropertyMethod.MakeGenericMethod(property.ClrType), row, Expression.Constant(property.Name));

    // A member of an object becomes a parameter of the SQL, where a constant would be written into it.
    private static MemberExpression Parameter(Type type, object? value) =>
        Expression.Property(
            Expression.Constant(Activator.CreateInstance(typeof(Tuple<>).MakeGenericType(type), [value])),
            nameof(Tuple<>.Item1)
        );

    private static Expression HasAll(Expression row, IEnumerable<PropertyValue> values) =>
        values.Select(Expression (each) => Has(row, each)).Aggregate(Expression.AndAlso);

    // A struct of the application's own may have no == operator.
    private static MethodCallExpression Has(Expression row, PropertyValue wanted)
    {
        var column = Expression.Convert(Read(row, wanted.Property), typeof(object));
        var value = Expression.Convert(Parameter(wanted.Property.ClrType, wanted.Value), typeof(object));
        return Expression.Call(typeof(object), nameof(Equals), null, column, value);
    }

    private sealed class Typed<TEntity>(DbContext db) : RowQueries
        where TEntity : class
    {
        private readonly ParameterExpression row = Expression.Parameter(typeof(TEntity), "row");

        public override async Task<List<object>> Find(
            IProperty key,
            IReadOnlyList<object> values,
            CancellationToken cancellation
        )
        {
            var keys = Array.CreateInstance(key.ClrType, values.Count);
            values.ToArray().CopyTo(keys, 0);
            var test = Expression.Call(
                typeof(Enumerable),
                nameof(Enumerable.Contains),
                [key.ClrType],
                Parameter(keys.GetType(), keys),
                Read(row, key)
            );
            return [.. await db.Set<TEntity>().AsTracking().Where(Predicate(test)).ToListAsync(cancellation)];
        }

        public override async Task<List<object>> Find(
            IEnumerable<PropertyValue> values,
            CancellationToken cancellation
        ) => [.. await db.Set<TEntity>().AsTracking().Where(Predicate(HasAll(row, values))).ToListAsync(cancellation)];

        public override Task<bool> Any(
            IEnumerable<PropertyValue> values,
            IReadOnlyList<PropertyValue> exceptKey,
            bool liftsFilters,
            CancellationToken cancellation
        )
        {
            var rows = liftsFilters ? db.Set<TEntity>().IgnoreQueryFilters() : db.Set<TEntity>();
            if (exceptKey.Count > 0)
                rows = rows.Where(Predicate(Expression.Not(HasAll(row, exceptKey))));
            return rows.AnyAsync(Predicate(HasAll(row, values)), cancellation);
        }

        private Expression<Func<TEntity, bool>> Predicate(Expression test) =>
            Expression.Lambda<Func<TEntity, bool>>(test, row);
    }
}

using System.Diagnostics.CodeAnalysis;
using Microsoft.EntityFrameworkCore.Query;
using Microsoft.EntityFrameworkCore.Query.SqlExpressions;
using Microsoft.EntityFrameworkCore.Storage;
using Npgsql.EntityFrameworkCore.PostgreSQL.Query;
using Npgsql.EntityFrameworkCore.PostgreSQL.Storage.Internal.Mapping;

namespace Ludo.Postgres;

/// <summary>
/// Lets a query compare an instant with a wall-clock time, such as <c>DateTime.Now</c>, as others do.
/// </summary>
internal sealed class PostgresExpressionFactory(SqlExpressionFactoryDependencies dependencies)
    : NpgsqlSqlExpressionFactory(dependencies)
{
    [return: NotNullIfNotNull(nameof(sqlExpression))]
    public override SqlExpression? ApplyTypeMapping(SqlExpression? sqlExpression, RelationalTypeMapping? typeMapping)
    {
        var mixesKinds =
            (sqlExpression?.TypeMapping, typeMapping)
            is
                (NpgsqlTimestampTypeMapping, NpgsqlTimestampTzTypeMapping)
                or
                (NpgsqlTimestampTzTypeMapping, NpgsqlTimestampTypeMapping);
        return mixesKinds
            ? Convert(sqlExpression!, sqlExpression!.Type, typeMapping)
            : base.ApplyTypeMapping(sqlExpression, typeMapping);
    }
}

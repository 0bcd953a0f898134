using Ludo.Data.Dialects;
using Microsoft.EntityFrameworkCore.Storage;
using Npgsql.EntityFrameworkCore.PostgreSQL.Infrastructure.Internal;
using Npgsql.EntityFrameworkCore.PostgreSQL.Storage.Internal;
using Npgsql.EntityFrameworkCore.PostgreSQL.Storage.Internal.Mapping;

namespace Ludo.Postgres;

internal sealed class PostgresTypes(
    TypeMappingSourceDependencies dependencies,
    RelationalTypeMappingSourceDependencies relational,
    ISqlGenerationHelper sqlHelper,
    INpgsqlSingletonOptions options
) : NpgsqlTypeMappingSource(dependencies, relational, sqlHelper, options)
{
    protected override RelationalTypeMapping? FindMapping(in RelationalTypeMappingInfo mappingInfo)
    {
        var mapping = base.FindMapping(mappingInfo);
        return PortableTypes.Adapt(mapping, mappingInfo, isWallClock: mapping is NpgsqlTimestampTypeMapping);
    }
}

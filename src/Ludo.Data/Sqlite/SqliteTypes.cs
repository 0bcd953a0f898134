using Ludo.Data.Dialects;
using Microsoft.EntityFrameworkCore.Sqlite.Storage.Internal;
using Microsoft.EntityFrameworkCore.Storage;

namespace Ludo.Data;

internal sealed class SqliteTypes(
    TypeMappingSourceDependencies dependencies,
    RelationalTypeMappingSourceDependencies relational
) : SqliteTypeMappingSource(dependencies, relational)
{
    protected override RelationalTypeMapping? FindMapping(in RelationalTypeMappingInfo mappingInfo) =>
        PortableTypes.Adapt(base.FindMapping(mappingInfo), mappingInfo);
}

using Ludo.Data.Dialects;
using Microsoft.EntityFrameworkCore.Storage;
using Microsoft.EntityFrameworkCore.Storage.ValueConversion;
using Microting.EntityFrameworkCore.MySql.Infrastructure.Internal;
using Microting.EntityFrameworkCore.MySql.Storage.Internal;

namespace Ludo.MySql;

internal sealed class MySqlTypes(
    TypeMappingSourceDependencies dependencies,
    RelationalTypeMappingSourceDependencies relational,
    IMySqlOptions options
) : MySqlTypeMappingSource(dependencies, relational, options)
{
    protected override RelationalTypeMapping? FindMapping(in RelationalTypeMappingInfo mappingInfo)
    {
        // The server sends only six digits of a float column.
        if (mappingInfo.ClrType == typeof(float) && mappingInfo.StoreTypeName is null)
            return AsDouble();

        if (
            mappingInfo.ClrType == typeof(DateTime)
            && PortableTypes.WallClockType.Equals(mappingInfo.StoreTypeName, StringComparison.OrdinalIgnoreCase)
        )
        {
            var plain = new RelationalTypeMappingInfo(typeof(DateTime));
            return PortableTypes.Adapt(base.FindMapping(plain), plain, isWallClock: true);
        }

        var mapping = base.FindMapping(mappingInfo);
        if (mapping is MySqlTimeTypeMapping)
            mapping = new TimeMapping(mapping);
        return PortableTypes.Adapt(mapping, mappingInfo);
    }

    private RelationalTypeMapping AsDouble()
    {
        var wide = base.FindMapping(new RelationalTypeMappingInfo(typeof(double)));
        return (RelationalTypeMapping)wide.WithComposedConverter(new CastingConverter<float, double>());
    }
}

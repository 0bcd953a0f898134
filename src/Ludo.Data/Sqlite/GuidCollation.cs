using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Metadata.Builders;
using Microsoft.EntityFrameworkCore.Metadata.Conventions;
using Microsoft.EntityFrameworkCore.Metadata.Conventions.Infrastructure;

namespace Ludo.Data;

/// <summary>Drafts Guid columns that ignore case, so that keys, joins and order hold however a Guid is spelt.</summary>
internal sealed class GuidCollation : IConventionSetPlugin, IModelFinalizingConvention
{
    public ConventionSet ModifyConventions(ConventionSet conventionSet)
    {
        conventionSet.Add(this);
        return conventionSet;
    }

    public void ProcessModelFinalizing(
        IConventionModelBuilder modelBuilder,
        IConventionContext<IConventionModelBuilder> context
    )
    {
        var types = modelBuilder.Metadata.GetEntityTypes().Where(type => !type.IsMappedToJson());
        foreach (var property in types.SelectMany(type => type.GetDeclaredProperties()))
        {
            var stored = property.GetValueConverter()?.ProviderClrType
                ?? property.GetProviderClrType()
                ?? property.ClrType;
            if (stored == typeof(Guid) || stored == typeof(Guid?))
                property.Builder.UseCollation("NOCASE");
        }
    }
}

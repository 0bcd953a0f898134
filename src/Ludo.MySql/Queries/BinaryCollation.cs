using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Metadata.Builders;
using Microsoft.EntityFrameworkCore.Metadata.Conventions;
using Microsoft.EntityFrameworkCore.Metadata.Conventions.Infrastructure;

namespace Ludo.MySql;

/// <summary>Makes new tables compare text as other databases do. MySQL's default takes "é" and "E" for equal.</summary>
/// <remarks>It is set on tables only, so that a column added to an older table is like the others there.</remarks>
internal sealed class BinaryCollation : IConventionSetPlugin, IModelFinalizingConvention
{
    /// <summary>The one binary collation that both MySQL and MariaDB have.</summary>
    public const string Name = "utf8mb4_bin";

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
        var model = modelBuilder.Metadata;
        if (model.GetCollation() is not null || model.GetCharSet() is not null)
            return;
        model.SetCollation(Name);
        model.SetCollationDelegation(DelegationModes.ApplyToTables);
    }
}

using Microsoft.EntityFrameworkCore.Infrastructure;

namespace Ludo.Data.Dialects;

/// <summary>Tells EF Core that contexts can share their services when their extensions have equal keys.</summary>
internal sealed class ExtensionInfo(IDbContextOptionsExtension extension, object key)
    : DbContextOptionsExtensionInfo(extension)
{
    public override bool IsDatabaseProvider => false;

    public override string LogFragment => "";

    private object Key => key;

    public override int GetServiceProviderHashCode() => key.GetHashCode();

    public override bool ShouldUseSameServiceProvider(DbContextOptionsExtensionInfo other) =>
        other is ExtensionInfo info && key.Equals(info.Key);

    public override void PopulateDebugInfo(IDictionary<string, string> debugInfo) =>
        debugInfo[Extension.GetType().FullName!] = $"{GetServiceProviderHashCode()}";
}

using Microsoft.EntityFrameworkCore.Infrastructure;
using Microsoft.Extensions.DependencyInjection;

namespace Ludo.Data.Dialects;

/// <summary>Carries a dialect's changes to EF Core's services. An application's own ReplaceService still wins.</summary>
internal sealed class DialectExtension(Action<IServiceCollection> configure) : IDbContextOptionsExtension
{
    public DbContextOptionsExtensionInfo Info => field ??= new ExtensionInfo(this, configure);

    public void ApplyServices(IServiceCollection services) => configure(services);

    public void Validate(IDbContextOptions options) { }
}

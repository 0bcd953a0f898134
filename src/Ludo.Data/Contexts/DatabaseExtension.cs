using Ludo.Data.Dialects;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Infrastructure;
using Microsoft.EntityFrameworkCore.Storage;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Database = Ludo.Data.Dialects.Database;

namespace Ludo.Data;

/// <summary>Tells EF Core's services which database a context is on, and adds those that every dialect gets.</summary>
internal sealed class DatabaseExtension(Database database) : IDbContextOptionsExtension
{
    public DbContextOptionsExtensionInfo Info => field ??= new ExtensionInfo(this, typeof(DatabaseExtension));

    private Database Database => database;

    /// <summary>Points a context at a database.</summary>
    public static void Use(Database database, DbContextOptionsBuilder options)
    {
        database.Configure(options);
        if (database.Dialect.SupportsConcurrentWriters)
            options.AddInterceptors(new SelfDeadlockDetector(database));
        ((IDbContextOptionsBuilderInfrastructure)options).AddOrUpdateExtension(new DatabaseExtension(database));
        QueryInterceptor.AddTo(options);
    }

    /// <summary>Null for a context that only drafts SQL.</summary>
    public static Database? Find(IDbContextOptions options) => options.FindExtension<DatabaseExtension>()?.Database;

    public void ApplyServices(IServiceCollection services) =>
        services.Replace(ServiceDescriptor.Scoped<IDatabase, SavingDatabase>());

    public void Validate(IDbContextOptions options) { }
}

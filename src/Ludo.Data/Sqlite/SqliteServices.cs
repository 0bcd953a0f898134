using Microsoft.EntityFrameworkCore.Sqlite.Storage.Internal;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;

namespace Ludo.Data;

/// <summary>The parts of EF Core's SQLite provider that Ludo replaces.</summary>
internal static class SqliteServices
{
    public static void Add(IServiceCollection services)
    {
        services.Replace(ServiceDescriptor.Scoped<ISqliteRelationalConnection, QueuedRelationalConnection>());
    }
}

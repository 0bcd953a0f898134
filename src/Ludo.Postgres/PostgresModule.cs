using Ludo.Configuration;
using Ludo.Data.Dialects;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;

namespace Ludo.Postgres;

/// <summary>Lets <c>db.url</c> name a PostgreSQL database.</summary>
public sealed class PostgresModule : Module, IDeclaresSettings
{
    static IEnumerable<Setting> IDeclaresSettings.Settings => [PostgresSettings.NullsFirst];

    /// <inheritdoc/>
    public override void ConfigureServices(
        IServiceCollection services,
        LudoEnvironment environment,
        IConfiguration config
    ) => services.AddSingleton<Dialect, PostgresDialect>().AddSingleton<IStatusSource, PoolStatus>();
}

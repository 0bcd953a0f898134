using Ludo.Data.Dialects;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;

namespace Ludo.MySql;

/// <summary>Lets <c>db.url</c> name a MySQL or MariaDB database.</summary>
public sealed class MySqlModule : Module
{
    /// <inheritdoc/>
    public override void ConfigureServices(
        IServiceCollection services,
        LudoEnvironment environment,
        IConfiguration config
    ) => services.AddSingleton<Dialect, MySqlDialect>();
}

using System.Data.Common;
using Ludo.Data.Dialects;

namespace Ludo.Jobs;

/// <summary>Gives Quartz the dialect's own connections, which are set up as the application's are.</summary>
internal sealed class QuartzConnectionFactory : DbProviderFactory
{
    private readonly Database database;
    private readonly DbProviderFactory driver;

    public QuartzConnectionFactory(Database database)
    {
        this.database = database;
        using var sample = database.CreateConnection(pooled: true);
        driver = DbProviderFactories.GetFactory(sample)!;
    }

    public override DbConnection CreateConnection() => database.CreateConnection(pooled: true);

    public override DbCommand? CreateCommand() => driver.CreateCommand();

    public override DbParameter? CreateParameter() => driver.CreateParameter();

    public override DbConnectionStringBuilder? CreateConnectionStringBuilder() =>
        driver.CreateConnectionStringBuilder();
}

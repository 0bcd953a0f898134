using System.Data.Common;

namespace Ludo.Jobs;

/// <summary>Gives Quartz connections that are set up as Ludo's own are. A plain SQLite one would sleep 150 ms each time it met a lock.</summary>
internal sealed class StoreConnections : DbProviderFactory
{
    private readonly JobStore store;
    private readonly DbProviderFactory driver;

    public StoreConnections(JobStore store)
    {
        using var sample = store.NewConnection();
        (this.store, driver) = (store, DbProviderFactories.GetFactory(sample)!);
    }

    public override DbConnection CreateConnection() => store.NewConnection();

    public override DbCommand? CreateCommand() => driver.CreateCommand();

    public override DbParameter? CreateParameter() => driver.CreateParameter();

    public override DbConnectionStringBuilder? CreateConnectionStringBuilder() => driver.CreateConnectionStringBuilder();
}

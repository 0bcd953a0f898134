using System.Data.Common;
using Ludo.Data.Dialects;
using Quartz;

namespace Ludo.Jobs;

/// <summary>Chooses Quartz's driver. Quartz has its own SQL for each database, which a dialect cannot supply.</summary>
internal static class QuartzDrivers
{
    private static readonly Dictionary<string, Action<IPersistentStoreBuilder, DbProviderFactory, string>> ByDialect =
        new()
        {
            ["sqlite"] = (store, factory, connectionString) => store.UseSqlite(factory, connectionString),
            ["postgres"] = (store, factory, connectionString) => store.UsePostgres(factory, connectionString),
            ["mysql"] = (store, factory, connectionString) => store.UseMySqlConnector(factory, connectionString),
        };

    public static bool Support(Database database) => ByDialect.ContainsKey(database.Dialect.Name);

    /// <exception cref="LudoException">There is no driver for the database.</exception>
    public static void EnsureSupport(Database database)
    {
        if (Support(database))
            return;
        throw new LudoException(
            JobsDiagnostics.UnsupportedDatabase,
            $"Jobs cannot be queued in the {database}, whose dialect is '{database.Dialect.Name}'. "
                + $"Use {string.Join(" or ", ByDialect.Keys)} for the default database, or run the job with Now."
        );
    }

    public static void Use(IPersistentStoreBuilder store, Database database) =>
        ByDialect[database.Dialect.Name](store, new QuartzConnectionFactory(database), database.ConnectionString);
}

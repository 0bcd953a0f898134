using Ludo.Data.Dialects;
using Microsoft.Extensions.DependencyInjection;

namespace Ludo.Data.Tests;

public abstract class LockTests(IDatabaseServer? server) : Site(server)
{
    [Fact]
    public async Task A_lock_excludes_other_connections_from_its_name_alone_until_it_is_released()
    {
        await using var app = await Start(LudoMode.Test);
        var database = app.Host.Services.GetRequiredService<DatabaseCatalog>().Find()!;
        await using var first = database.OpenUnpooled();
        await using var second = database.OpenUnpooled();

        var held = await database.TryLock(first, "reports/it's daily");
        Assert.NotNull(held);
        Assert.Null(await database.TryLock(second, "reports/it's daily"));
        await using var other = await database.TryLock(second, "reports/weekly");
        Assert.NotNull(other);

        await held.DisposeAsync();
        await using var again = await database.TryLock(second, "reports/it's daily");
        Assert.NotNull(again);
    }

    public sealed class OnSqlite() : LockTests(null);

    public sealed class OnMySql(MariaDbServer server) : LockTests(server);

    public sealed class OnPostgres(PostgresServer server) : LockTests(server)
    {
        // These are the keys that the first release takes, whose nodes may still run during an upgrade.
        [Theory]
        [InlineData("ludo_evolutions", "x'4C75646F45766F6C'::bigint")]
        [InlineData("ludo_fixtures", "x'4C75646F46697874'::bigint")]
        [InlineData("ludo_jobs", "hashtext('ludo_jobs')")]
        [InlineData("ludo_jobs/Shop.Tick", "hashtext('ludo_jobs'), hashtext('Shop.Tick')")]
        public async Task A_lock_keeps_its_advisory_key(string name, string key)
        {
            await using var app = await Start(LudoMode.Test);
            var database = app.Host.Services.GetRequiredService<DatabaseCatalog>().Find()!;
            await using var connection = database.OpenUnpooled();

            await using var held = await database.TryLock(connection, name);

            Assert.Equal("False", Query($"SELECT pg_try_advisory_lock({key})"));
        }
    }
}

using System.Data;
using System.Data.Common;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Storage;
using Microsoft.Extensions.DependencyInjection;

namespace Ludo.Data.Tests;

public abstract class TransactionTests(IDatabaseServer? server) : ModelSite<ShopDb>(server)
{
    private Action<IServiceCollection>? adjust;

    [Theory]
    [InlineData(IsolationLevel.Serializable)]
    [InlineData(IsolationLevel.RepeatableRead)]
    public async Task No_update_is_lost_at_a_higher_isolation_level(IsolationLevel level)
    {
        await StartWithCustomer();
        async Task AddVisit()
        {
            var (db, transactions) = NewRequest();
            await transactions.Run(
                async () =>
                {
                    (await db.Customers.SingleAsync()).Visits++;
                    await db.SaveChangesAsync();
                },
                new TransactionOptions { IsolationLevel = level }
            );
        }

        await Task.WhenAll(Enumerable.Range(0, 64).Select(_ => Task.Run(AddVisit)));

        Assert.Equal("64", Query("""SELECT "Visits" FROM "Customers" """));
    }

    [Fact]
    public async Task Work_cannot_join_a_transaction_that_is_weaker_than_it_asks_for()
    {
        await StartWithCustomer();
        var (_, transactions) = NewRequest();
        var strict = new TransactionOptions { IsolationLevel = IsolationLevel.Serializable };

        var error = await Assert.ThrowsAsync<InvalidOperationException>(() =>
            transactions.Run(() => transactions.Run(() => Task.CompletedTask, strict))
        );

        Assert.Contains("Set the level on the outer transaction", error.Message);
    }

    [Fact]
    public async Task Work_after_the_commit_sees_the_data_and_can_write()
    {
        await StartWithCustomer();
        var (db, transactions) = NewRequest();

        await transactions.Run(async () =>
        {
            await transactions.AfterCommit(() =>
                SetVisits(NewContext(), db.Customers.AsNoTracking().Single().Visits + 1)
            );
            await SetVisits(db, 10);
        });

        Assert.Equal("11", Query("""SELECT "Visits" FROM "Customers" """));
    }

    [Fact]
    public async Task Work_after_the_commit_never_runs_after_a_rollback_and_runs_at_once_with_no_transaction()
    {
        await StartWithCustomer();
        var (_, transactions) = NewRequest();
        List<string> ran = [];
        Task Note(string name) => transactions.AfterCommit(() => Task.Run(() => ran.Add(name)));

        await Assert.ThrowsAsync<TimeoutException>(() =>
            transactions.Run(async () =>
            {
                await Note("rolled back");
                throw new TimeoutException();
            })
        );
        await transactions.Run(() => Task.CompletedTask);
        await Note("at once");

        Assert.Equal(["at once"], ran);
    }

    [Fact]
    public async Task A_failure_after_the_commit_is_logged_and_stops_nothing()
    {
        await StartWithCustomer();
        var (db, transactions) = NewRequest();

        await transactions.Run(async () =>
        {
            await transactions.AfterCommit(() => throw new TimeoutException());
            await transactions.AfterCommit(() => SetVisits(db, 5));
        });

        Assert.Equal("5", Query("""SELECT "Visits" FROM "Customers" """));
        Assert.Contains(Running.Log.All, line =>
            line.Contains("work that was to follow it failed", StringComparison.Ordinal)
        );
    }

    [Fact]
    public async Task Transactions_that_each_await_a_query_in_another_scope_leave_it_a_connection()
    {
        await StartWithCustomer("--db.pool.maxSize=4", "--db.pool.timeout=60s");

        await Task.WhenAll(
            Enumerable
                .Range(0, 64)
                .Select(_ =>
                    NewRequest()
                        .Transactions.Run(async () => Assert.Equal(1, await NewContext().Customers.CountAsync()))
                )
        );
    }

    [Fact]
    public async Task An_execution_strategy_repeats_the_whole_transaction_with_the_entities_as_they_were()
    {
        UseRetryingStrategy();
        await StartWithCustomer();
        var (db, transactions) = NewRequest();
        var customer = await db.Customers.Include(each => each.Labels).SingleAsync();
        var attempts = 0;

        await transactions.Run(async () =>
        {
            customer.Visits++;
            customer.Account = new Account(customer.Account!.Bank + 1, 0);
            customer.Sales.Add(new Sale());
            customer.Labels.RemoveAt(0);
            customer.Labels.Add(new Label());
            await db.SaveChangesAsync();
            if (++attempts < 3)
                throw new TimeoutException();
        });

        var stored = await NewContext()
            .Customers.Include(each => each.Sales)
            .Include(each => each.Labels)
            .SingleAsync();
        Assert.Equal(
            (3, 1, 2, 1, 2),
            (attempts, stored.Visits, stored.Account!.Bank, stored.Sales.Count, stored.Labels.Count)
        );
        Assert.Equal(3, await db.Labels.CountAsync());
    }

    [Fact]
    public async Task A_transaction_that_began_with_unsaved_changes_is_not_repeated_without_them()
    {
        UseRetryingStrategy();
        await StartWithCustomer();
        var (db, transactions) = NewRequest();
        db.Add(new Sale());
        var attempts = 0;

        await Assert.ThrowsAsync<TimeoutException>(() =>
            transactions.Run(() => throw new TimeoutException($"{++attempts}"))
        );

        Assert.Equal(1, attempts);
    }

    [Fact]
    public async Task A_writer_that_waits_for_the_transaction_that_awaits_it_fails_and_names_the_cause()
    {
        await StartWithCustomer();
        var (db, transactions) = NewRequest();

        var error = await Assert.ThrowsAnyAsync<Exception>(() =>
            transactions.Run(async () =>
            {
                await SetVisits(db, 1);
                var other = NewContext();
                (await other.Customers.SingleAsync()).Visits = 2;
                await other.SaveChangesAsync();
            })
        );

        Assert.Contains("is locked by the transaction that started this code", error.GetBaseException().Message);
        Assert.Equal(1, await SetVisits(NewContext(), 3));
    }

    [Fact]
    public async Task A_writer_that_a_transaction_starts_and_does_not_await_runs_after_it()
    {
        await StartWithCustomer();
        var (db, transactions) = NewRequest();
        Task<int>? later = null;

        await transactions.Run(async () =>
        {
            await SetVisits(db, 1);
            later = SetVisits(NewContext(), 2);
        });

        await later!;
        Assert.Equal("2", Query("""SELECT "Visits" FROM "Customers" """));
    }

    protected override void AddContexts(IServiceCollection services)
    {
        base.AddContexts(services);
        adjust?.Invoke(services);
    }

    private static Task<int> SetVisits(ShopDb db, int visits) =>
        db.Customers.ExecuteUpdateAsync(set => set.SetProperty(customer => customer.Visits, visits));

    private void UseRetryingStrategy() =>
        adjust = services =>
            services.ConfigureDbContext<ShopDb>(options =>
                options.ReplaceService<IExecutionStrategyFactory, RetryTimeouts.Factory>()
            );

    private (ShopDb Db, ITransactions Transactions) NewRequest()
    {
        var scope = NewScope();
        return (scope.GetRequiredService<ShopDb>(), scope.GetRequiredService<ITransactions>());
    }

    private async Task StartWithCustomer(params string[] settings)
    {
        var db = await StartWithTables(settings);
        db.Add(new Customer { Account = new Account(1, 0), Labels = { new Label(), new Label() } });
        await db.SaveChangesAsync();
    }

    private sealed class RetryTimeouts(ExecutionStrategyDependencies dependencies)
        : ExecutionStrategy(dependencies, 5, TimeSpan.Zero)
    {
        protected override bool ShouldRetryOn(Exception exception) => exception is TimeoutException;

        public sealed class Factory(ExecutionStrategyDependencies dependencies) : IExecutionStrategyFactory
        {
            public IExecutionStrategy Create() => new RetryTimeouts(dependencies);
        }
    }

    public sealed class OnSqlite() : TransactionTests(null)
    {
        [Fact]
        public async Task Every_way_of_writing_waits_for_its_turn_without_a_thread()
        {
            await StartWithCustomer();
            const string Insert = """INSERT INTO "Labels" DEFAULT VALUES""";
            async Task ThroughConnection(DbConnection connection, string sql)
            {
                await connection.OpenAsync();
                await connection.ScalarAsync(sql, default);
            }

            var release = new TaskCompletionSource();
            var holder = NewRequest().Transactions.Run(() => release.Task);
            var saving = NewContext();
            saving.Add(new Label());
            var beginning = NewContext();
            await using var connection = await NewScope().GetRequiredService<IDatabases>().Open();

            // Each call would block this thread, which alone can end the transaction that they all wait for.
            Task[] writers =
            [
                saving.SaveChangesAsync(),
                SetVisits(NewContext(), 1),
                NewContext().Database.ExecuteSqlRawAsync($"/* first */ SELECT 1; {Insert}"),
                ThroughConnection(
                    NewContext().Database.GetDbConnection(),
                    $"WITH one AS (SELECT 1) {Insert} RETURNING \"Id\""
                ),
                connection.ScalarAsync($"BEGIN IMMEDIATE; {Insert}; COMMIT", default),
                NewRequest().Transactions.Run(() => Task.CompletedTask),
                Begin(beginning),
            ];
            Assert.DoesNotContain(writers, writer => writer.IsCompleted);
            Assert.Equal(2, await NewContext().Labels.CountAsync());
            release.SetResult();
            await Task.WhenAll([holder, .. writers]);

            Assert.Equal(6, await NewContext().Labels.CountAsync());

            static async Task Begin(ShopDb db) => await (await db.Database.BeginTransactionAsync()).CommitAsync();
        }

        [Fact]
        public async Task A_writer_that_fails_or_is_cancelled_or_abandons_its_transaction_gives_up_its_turn()
        {
            await StartWithCustomer();
            var databases = NewScope().GetRequiredService<IDatabases>();
            await using (var connection = await databases.Open())
            {
                Assert.ThrowsAny<DbException>(() => connection.Execute("DELETE FROM absent"));
                connection.Execute("""BEGIN; DELETE FROM "Labels" """);
                using var cancellation = new CancellationTokenSource();
                var waiting = NewContext().Labels.ExecuteDeleteAsync(cancellation.Token);
                await cancellation.CancelAsync();
                await Assert.ThrowsAnyAsync<OperationCanceledException>(() => waiting);
            }

            Assert.Equal(2, await NewContext().Labels.ExecuteDeleteAsync());
        }

        [Fact]
        public async Task A_writer_gives_up_after_its_timeout_and_says_why()
        {
            await StartWithCustomer();
            await using var holder = await NewContext().Database.BeginTransactionAsync();
            var db = NewContext();
            db.Database.SetCommandTimeout(1);

            var error = await Assert.ThrowsAnyAsync<DbException>(() => SetVisits(db, 1));

            Assert.Contains("other writers have kept this one waiting for 1 s", error.Message);
        }
    }

    public sealed class OnPostgres(PostgresServer server) : TransactionTests(server)
    {
        [Fact]
        public async Task EnableRetryOnFailure_repeats_a_transaction_whose_connection_was_lost()
        {
            adjust = services =>
                services.ConfigureDbContext<ShopDb>(options =>
                    options.UseNpgsql(provider => provider.EnableRetryOnFailure())
                );
            await StartWithCustomer();
            var (db, transactions) = NewRequest();
            var attempts = 0;

            await transactions.Run(async () =>
            {
                db.Add(new Sale());
                await db.SaveChangesAsync();
                if (++attempts == 1)
                    await db.Database.ExecuteSqlRawAsync("SELECT pg_terminate_backend(pg_backend_pid())");
            });

            Assert.Equal((2, 1), (attempts, await db.Sales.CountAsync()));
        }

        [Fact]
        public async Task Each_context_keeps_its_data_source_through_a_shared_transaction_and_back_in_the_pool()
        {
            Query("CREATE TYPE grade AS ENUM ('low', 'middle', 'high')");
            Query("""CREATE TABLE cell ("Id" int PRIMARY KEY, "Plain" grade, "Indexed" grade)""");
            adjust = services =>
            {
                AddContext<ValuesDb<Grade?>>(services);
                services.ConfigureDbContext<ValuesDb<Grade?>>(options =>
                    options.UseNpgsql(provider => provider.MapEnum<Grade>("grade"))
                );
            };
            await StartWithCustomer();

            foreach (var id in (int[])[1, 2])
            {
                await using var scope = Running.Host.Services.CreateAsyncScope();
                var cells = scope.ServiceProvider.GetRequiredService<ValuesDb<Grade?>>();
                var shop = scope.ServiceProvider.GetRequiredService<ShopDb>();
                cells.Add(new Cell<Grade?> { Id = id, Plain = Grade.High });
                await scope
                    .ServiceProvider.GetRequiredService<ITransactions>()
                    .Run(async () =>
                    {
                        await cells.SaveChangesAsync();
                        await SetVisits(shop, id);
                    });

                Assert.Equal(id, await cells.Cells.CountAsync(cell => cell.Plain == Grade.High));
                Assert.Equal(id, await shop.Customers.SumAsync(customer => customer.Visits));
            }
        }

        [Fact]
        public async Task A_transaction_that_gets_no_turn_in_time_says_what_to_raise()
        {
            await StartWithCustomer("--db.pool.maxSize=2", "--db.pool.timeout=1s");
            var release = new TaskCompletionSource();
            var holder = NewRequest().Transactions.Run(() => release.Task);

            var error = await Assert.ThrowsAsync<LudoException>(() =>
                NewRequest().Transactions.Run(() => Task.CompletedTask)
            );

            Assert.Matches("LUDO6004: .* raise db.pool.maxSize", error.Message);
            release.SetResult();
            await holder;
        }
    }

    public sealed class OnMySql(MariaDbServer server) : TransactionTests(server)
    {
        [Fact]
        public async Task A_transaction_that_the_server_ended_early_is_not_reported_as_committed()
        {
            await StartWithCustomer();
            var (db, transactions) = NewRequest();

            var error = await Assert.ThrowsAsync<InvalidOperationException>(() =>
                transactions.Run(() => db.Database.ExecuteSqlRawAsync("ROLLBACK"))
            );

            Assert.Contains("ended the transaction early", error.Message);
        }
    }
}

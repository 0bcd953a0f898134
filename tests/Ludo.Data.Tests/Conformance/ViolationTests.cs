using System.Data.Common;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.DependencyInjection;

namespace Ludo.Data.Tests;

public abstract class ViolationTests(IDatabaseServer? server) : ModelSite<ShopDb>(server)
{
    [Fact]
    public async Task A_taken_value_names_its_property_and_not_the_value()
    {
        var error = await Fails<UniqueViolationException>(db =>
            db.AddRange(new Customer(), new Customer { Email = "ada@example.org" })
        );

        Assert.Equal((typeof(Customer), "Email"), (error.EntityType, error.Properties.Single()));
        Assert.Equal("Another Customer has the same Email, which must be unique.", error.Message);
        Assert.IsAssignableFrom<DbException>(error.InnerException);
        Assert.NotEmpty(error.Entries);
    }

    [Fact]
    public async Task A_taken_key_names_the_key() =>
        Assert.Equal(["Id"], (await Fails<UniqueViolationException>(db => db.Add(new Customer { Id = 1 }))).Properties);

    [Fact]
    public async Task A_rule_of_several_owned_members_names_their_paths()
    {
        var error = await Fails<UniqueViolationException>(db => db.Add(new Customer { Account = new Account(1, 2) }));

        Assert.Equal(typeof(Customer), error.EntityType);
        Assert.Equal(["Account.Bank", "Account.Number"], error.Properties);
    }

    [Fact]
    public async Task A_rule_that_only_a_script_has_names_its_properties_inside_a_transaction_too()
    {
        await StartWithAda();
        Query("""CREATE UNIQUE INDEX by_hand ON "Customers" ("Town", "Visits")""");
        var scope = NewScope();
        var db = scope.GetRequiredService<ShopDb>();
        db.Add(new Customer { Town = "London" });

        var error = await Assert.ThrowsAsync<UniqueViolationException>(() =>
            scope.GetRequiredService<ITransactions>().Run(() => db.SaveChangesAsync())
        );

        Assert.Equal(["Town", "Visits"], error.Properties);
    }

    [Fact]
    public async Task A_missing_reference_names_the_one_foreign_key_that_is_wrong()
    {
        var error = await Fails<ForeignKeyViolationException>(db =>
            db.AddRange(new Customer { Id = 7 }, new Sale { BuyerId = 7, SellerId = 99 })
        );

        Assert.Equal((typeof(Sale), "SellerId"), (error.EntityType, error.Properties.Single()));
    }

    [Fact]
    public async Task Deleting_a_row_that_others_need_names_their_foreign_key()
    {
        var error = await Fails<ForeignKeyViolationException>(db => db.Remove(db.Customers.Single()));

        Assert.Equal((typeof(Sale), "BuyerId"), (error.EntityType, error.Properties.Single()));
    }

    [Fact]
    public async Task A_stale_edit_names_the_token_and_is_still_EF_Cores_own_exception()
    {
        var error = await Fails<ConcurrencyViolationException>(db =>
        {
            db.Customers.Single().Visits++;
            Query("""UPDATE "Customers" SET "Version" = 2""");
        });

        Assert.Equal((typeof(Customer), "Version"), (error.EntityType, error.Properties.Single()));
        Assert.Contains(Assert.IsAssignableFrom<DbUpdateConcurrencyException>(error).Entries, entry =>
            entry.Entity is Customer
        );
    }

    [Fact]
    public async Task A_blocking_save_throws_the_same()
    {
        await StartWithAda();
        var db = NewContext();
        db.Add(new Customer { Email = "ada@example.org" });

        Assert.Equal(["Email"], Assert.Throws<UniqueViolationException>(() => db.SaveChanges()).Properties);
    }

    [Fact]
    public async Task The_drivers_exception_from_a_bulk_update_can_be_read()
    {
        var db = await StartWithAda();
        db.Add(new Customer { Id = 2 });
        await db.SaveChangesAsync();

        var raw = await Assert.ThrowsAnyAsync<DbException>(() =>
            db.Customers.ExecuteUpdateAsync(set => set.SetProperty(each => each.Email, "same"))
        );

        Assert.Equal(
            ["Email"],
            Assert.IsType<UniqueViolationException>(await ConstraintViolationException.From(db, raw)).Properties
        );
    }

    [Fact]
    public async Task Values_that_differ_in_case_or_accents_are_not_the_same()
    {
        var db = await StartWithAda();
        db.AddRange(
            new Customer { Id = 2, Email = "Ada@example.org" },
            new Customer { Id = 3, Email = "adä@example.org" }
        );

        Assert.Equal(2, await db.SaveChangesAsync());
    }

    private async Task<ShopDb> StartWithAda()
    {
        var db = await StartWithTables();
        db.Add(
            new Customer
            {
                Email = "ada@example.org",
                Town = "London",
                Account = new Account(1, 2),
                Sales = { new Sale() },
            }
        );
        await db.SaveChangesAsync();
        return db;
    }

    private async Task<T> Fails<T>(Action<ShopDb> change)
        where T : Exception
    {
        await StartWithAda();
        var db = NewContext();
        change(db);
        return await Assert.ThrowsAsync<T>(() => db.SaveChangesAsync());
    }

    public sealed class OnSqlite() : ViolationTests(null);

    public sealed class OnPostgres(PostgresServer server) : ViolationTests(server);

    public sealed class OnMySql(MariaDbServer server) : ViolationTests(server);
}

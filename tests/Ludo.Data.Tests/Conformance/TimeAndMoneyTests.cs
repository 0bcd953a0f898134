using System.Text.Json;
using Microsoft.EntityFrameworkCore;

namespace Ludo.Data.Tests;

public abstract class TimeAndMoneyTests(IDatabaseServer? server) : ModelSite<ShopDb>(server)
{
    private static readonly DateTime HalfPastTwo = new(2031, 4, 25, 14, 30, 0);

    [Fact]
    public async Task An_instant_comes_back_in_UTC_and_a_wall_clock_time_as_it_was_given()
    {
        var sale = await RoundTrip(
            new Sale
            {
                Sold = HalfPastTwo,
                Paid = new DateTimeOffset(HalfPastTwo, TimeSpan.FromHours(2)),
                Opens = DateTime.SpecifyKind(HalfPastTwo, DateTimeKind.Local),
                Reminders = [HalfPastTwo],
            }
        );

        Assert.Equal(
            """["2031-04-25T14:30:00Z","2031-04-25T12:30:00+00:00","2031-04-25T14:30:00",["2031-04-25T14:30:00Z"]]""",
            JsonSerializer.Serialize<object[]>([sale.Sold, sale.Paid, sale.Opens, sale.Reminders])
        );
    }

    [Fact]
    public async Task An_offset_is_kept_by_a_property_that_is_converted_to_text()
    {
        var db = await StartWithTables();
        db.Add(new Label { Printed = new DateTimeOffset(HalfPastTwo, TimeSpan.FromHours(2)) });
        await db.SaveChangesAsync();

        Assert.Equal("2031-04-25 14:30:00+02:00", Query("""SELECT "Printed" FROM "Labels" """));
        Assert.Equal(TimeSpan.FromHours(2), (await NewContext().Labels.SingleAsync()).Printed!.Value.Offset);
    }

    [Fact]
    public async Task The_first_and_the_last_instant_are_kept_and_found()
    {
        var sale = await RoundTrip(new Sale { Sold = DateTime.MaxValue, Paid = DateTimeOffset.MinValue });

        Assert.Equal((DateTime.MaxValue, DateTimeOffset.MinValue), (sale.Sold, sale.Paid));
        Assert.True(await NewContext().Sales.AnyAsync(each => each.Sold == sale.Sold && each.Paid == sale.Paid));
    }

    [Fact]
    public async Task The_parts_of_an_instant_in_a_query_are_those_in_UTC()
    {
        await RoundTrip(
            new Sale { Sold = HalfPastTwo, Paid = new DateTimeOffset(HalfPastTwo, TimeSpan.FromHours(-12)) }
        );
        var sales = NewContext().Sales;
        var day = HalfPastTwo.Date;

        Assert.True(
            await sales.AnyAsync(sale =>
                sale.Sold.Hour == 14 && sale.Sold.Date == day && sale.Sold.AddHours(10).Day == 26
            )
        );
        Assert.True(await sales.AnyAsync(sale => sale.Paid.Year == 2031 && sale.Paid.Day == 26 && sale.Paid.Hour == 2));
        Assert.True(
            await sales.AnyAsync(sale => sale.Paid.UtcDateTime > sale.Sold && sale.Paid.AddDays(1) > sale.Paid)
        );
        Assert.Equal(DateTimeKind.Utc, (await sales.Select(sale => sale.Sold.Date).SingleAsync()).Kind);
    }

    [Fact]
    public async Task The_databases_clock_is_an_instant_too()
    {
        var now = DateTime.UtcNow;
        await RoundTrip(new Sale { Sold = now.AddMinutes(-20), Paid = now.AddMinutes(20) });
        var sales = NewContext().Sales;

        Assert.True(
            await sales.AnyAsync(sale => sale.Sold < DateTime.UtcNow && sale.Sold > DateTime.UtcNow.AddHours(-1))
        );
        Assert.True(await sales.AnyAsync(sale => sale.Sold < DateTime.Now && sale.Sold > DateTime.Now.AddHours(-1)));
        Assert.True(
            await sales.AnyAsync(sale =>
                sale.Paid > DateTimeOffset.UtcNow && sale.Paid < DateTimeOffset.Now.AddHours(1)
            )
        );
    }

    [Fact]
    public async Task A_time_with_no_offset_in_a_script_is_UTC_whatever_the_servers_zone()
    {
        var type = IsPostgres ? "timestamptz" : "timestamp";
        Write(1, $"-- !Ups\nCREATE TABLE stamp (at {type} NULL);\nINSERT INTO stamp VALUES ('2031-04-25 14:30:00');");
        var db = await StartEmpty();

        var read = await db.Database.SqlQuery<DateTime>($"SELECT at FROM stamp WHERE at = {HalfPastTwo}").ToListAsync();

        Assert.Equal([HalfPastTwo], read);
    }

    [Theory]
    [InlineData("19.5", "19.50")]
    [InlineData("1.005", "1.01")]
    [InlineData("-1.005", "-1.01")]
    [InlineData("7", "7.00")]
    public async Task A_decimal_is_rounded_to_its_declared_scale_and_shows_it(string given, string expected)
    {
        var sale = await RoundTrip(new Sale { Price = JsonSerializer.Deserialize<decimal>(given) });

        Assert.Equal(expected, JsonSerializer.Serialize(sale.Price));
        Assert.True(await NewContext().Sales.AnyAsync(each => each.Price == sale.Price));
    }

    [Fact]
    public async Task Sums_and_products_of_decimals_are_exact()
    {
        var db = await StartWithTables();
        db.AddRange(new Sale { Price = 0.10m, Weight = 0.1m }, new Sale { Price = 0.20m, Weight = 0.2m });
        await db.SaveChangesAsync();

        Assert.Equal(0.3m, await db.Sales.SumAsync(sale => sale.Weight));
        Assert.Equal(0.3225m, await db.Sales.SumAsync(sale => sale.Price * 1.075m));
        Assert.Equal(0.15m, await db.Sales.AverageAsync(sale => sale.Price));
        Assert.Equal(
            1,
            await db
                .Sales.Where(sale => sale.Price > 0.199m)
                .ExecuteUpdateAsync(set => set.SetProperty(sale => sale.Weight, sale => sale.Weight + 1))
        );
        Assert.Equal(1.2m, await db.Sales.MaxAsync(sale => sale.Weight));
    }

    [Fact]
    public async Task A_row_whose_Guid_plain_SQL_wrote_can_be_changed_and_referred_to()
    {
        var id = Guid.Parse("0f8fad5b-d9cb-469f-a165-70867728950e");
        await RoundTrip(new Sale());
        Query($"""UPDATE "Sales" SET "Id" = '{id}'""");
        var db = NewContext();

        var old = (await db.Sales.FindAsync(id))!;
        old.Weight = 2;
        db.Add(new Sale { Replaces = old });
        await db.SaveChangesAsync();

        Assert.Equal(
            2,
            await db.Sales.Where(sale => sale.Replaces != null).Select(sale => sale.Replaces!.Weight).SingleAsync()
        );
    }

    [Fact]
    public async Task Children_are_loaded_whole_when_their_parents_are_ordered_by_time()
    {
        var db = await StartWithTables();
        db.AddRange(
            Enumerable
                .Range(1, 3)
                .Select(hour => new Customer
                {
                    Visits = hour,
                    Sales =
                    {
                        new() { Paid = HalfPastTwo.AddHours(-hour) },
                        new(),
                    },
                })
        );
        await db.SaveChangesAsync();

        var latest = NewContext()
            .Customers.OrderByDescending(customer => customer.Sales.Max(sale => sale.Paid))
            .Take(2)
            .Include(customer => customer.Sales.OrderBy(sale => sale.Paid))
            .Include(customer => customer.Labels)
            .AsSplitQuery();

        Assert.Equal(
            [(1, 2), (2, 2)],
            (await latest.ToListAsync()).Select(customer => (customer.Visits, customer.Sales.Count))
        );
    }

    private async Task<Sale> RoundTrip(Sale sale)
    {
        var db = await StartWithTables();
        db.Add(sale);
        await db.SaveChangesAsync();
        return await NewContext().Sales.SingleAsync();
    }

    public sealed class OnSqlite() : TimeAndMoneyTests(null)
    {
        // The table and the rows are as the first release wrote them, and must never be edited.
        [Fact]
        public async Task Rows_of_the_first_release_are_read_found_ordered_and_changed()
        {
            var db = await StartEmpty();
            Query(
                """
                CREATE TABLE "Sales" ("Id" TEXT NOT NULL PRIMARY KEY, "BuyerId" INTEGER, "SellerId" INTEGER, "ReplacesId" TEXT,
                    "Sold" TEXT NOT NULL, "Paid" TEXT NOT NULL, "Opens" TEXT, "Reminders" TEXT, "Price" TEXT, "Weight" TEXT);
                INSERT INTO "Sales" VALUES
                    ('0F8FAD5B-D9CB-469F-A165-70867728950E', 1, NULL, NULL, '2031-04-25 14:30:00.1234567',
                        '2031-04-25 14:30:00+02:00', '2031-04-25 09:00:00', '["2031-04-25 14:30:00"]', '100.0', '19.95'),
                    ('1F8FAD5B-D9CB-469F-A165-70867728950E', 2, NULL, NULL, '2031-04-25 14:30:00',
                        '2031-04-25 13:00:00.5+00:00', '2031-04-25 09:00:00', '[]', '2.5', '100.0')
                """
            );
            var sold = HalfPastTwo.AddTicks(1234567);
            var paid = new DateTimeOffset(HalfPastTwo, TimeSpan.FromHours(2));

            var sale = await db.Sales.SingleAsync(each => each.Sold == sold && each.Paid == paid && each.Price == 100);

            Assert.Equal(
                (sold, paid, 19.95m, HalfPastTwo),
                (sale.Sold, sale.Paid, sale.Weight, sale.Reminders.Single())
            );
            Assert.Equal([1, 2], await db.Sales.OrderBy(each => each.Paid).Select(each => each.BuyerId).ToListAsync());
            sale.Weight = 3;
            Assert.Equal(1, await db.SaveChangesAsync());
        }

        [Fact]
        public async Task Keys_and_times_are_still_looked_up_and_sorted_by_their_indexes()
        {
            var db = await StartWithTables();
            db.AddRange(new Sale { Sold = HalfPastTwo }, new Sale { Sold = HalfPastTwo.AddMilliseconds(120) });
            await db.SaveChangesAsync();
            await db.Database.ExecuteSqlRawAsync("""CREATE INDEX by_hand ON "Sales" ("Opens")""");
            string PlanOf(IQueryable<Sale> query)
            {
                using var command = query.CreateDbCommand();
                command.CommandText = $"EXPLAIN QUERY PLAN {command.CommandText}";
                db.Database.OpenConnection();
                return string.Join('\n', command.ReadRows(row => row.GetString(3)));
            }

            Guid[] ids = [Guid.NewGuid(), Guid.NewGuid()];
            Assert.StartsWith("SEARCH", PlanOf(db.Sales.Where(sale => sale.Id == ids[0])));
            Assert.StartsWith("SEARCH", PlanOf(db.Sales.Where(sale => ids.Contains(sale.Id))));
            Assert.StartsWith("SEARCH", PlanOf(db.Sales.Where(sale => sale.Sold > HalfPastTwo)));
            Assert.Equal(
                "SCAN s USING INDEX IX_Sales_Sold",
                PlanOf(db.Sales.OrderByDescending(sale => sale.Sold).Take(20))
            );
            Assert.Equal("SCAN s USING INDEX by_hand", PlanOf(db.Sales.OrderBy(sale => sale.Opens).Take(20)));
        }

        [Fact]
        public async Task Text_that_is_no_number_or_time_sorts_last_and_ends_no_process()
        {
            var db = await StartWithTables();
            db.AddRange(new Sale { SellerId = null, Price = 1 }, new Sale { Weight = 5, Price = 2 });
            await db.SaveChangesAsync();
            Query("""UPDATE "Sales" SET "Weight" = 'n/a', "Paid" = 'soon' WHERE "Price" = '1.0'""");

            Assert.Equal(
                [2m, 1m],
                await db.Sales.OrderBy(sale => sale.Weight).Select(sale => sale.Price).ToListAsync()
            );
            Assert.Equal([2m, 1m], await db.Sales.OrderBy(sale => sale.Paid).Select(sale => sale.Price).ToListAsync());
        }
    }

    public sealed class OnPostgres(PostgresServer server) : TimeAndMoneyTests(server)
    {
        [Fact]
        public async Task Only_an_order_that_can_meet_a_null_gives_up_its_index()
        {
            var sales = (await StartEmpty()).Sales;

            Assert.Contains("NULLS FIRST", sales.OrderBy(sale => sale.BuyerId).ToQueryString());
            Assert.DoesNotContain("NULLS", sales.OrderBy(sale => sale.Sold).ToQueryString());
            Assert.DoesNotContain(
                "NULLS",
                sales.Where(sale => sale.BuyerId != null).OrderBy(sale => sale.BuyerId).ToQueryString()
            );
        }

        [Fact]
        public async Task A_setting_brings_back_PostgreSQLs_own_order_of_nulls()
        {
            var sales = (await StartEmpty("--postgres.nullsFirst=false")).Sales;

            Assert.DoesNotContain("NULLS", sales.OrderBy(sale => sale.BuyerId).ToQueryString());
        }
    }

    public sealed class OnMySql(MariaDbServer server) : TimeAndMoneyTests(server);
}

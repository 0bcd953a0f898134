using System.Globalization;
using CsCheck;
using Microsoft.EntityFrameworkCore;

namespace Ludo.Data.Tests;

public abstract class TextTests(IDatabaseServer? server) : ModelSite<ShopDb>(server)
{
    private static readonly string?[] Names =
    [
        "Émile Zola",
        "E\u0301mile",
        "emile",
        "Москва",
        "Straße 5",
        "Łódź",
        "İstanbul",
        "Nguyễn",
        "ΟΔΥΣΣΕΥΣ",
        "東京都",
        "서울",
        "مَرْحَبًا",
        "100% wool",
        "a_b",
        @"c:\temp [1]",
        "line\nbreak",
        "😀 Œuvre",
        null,
    ];

    [Fact]
    public async Task Search_ignores_case_and_accents_and_has_no_special_characters()
    {
        var db = await StartWithNames();
        (string Text, string Found)[] searches =
        [
            ("EMILE", "Émile Zola|E\u0301mile|emile"),
            ("e\u0301mi", "Émile Zola|E\u0301mile|emile"),
            (" zola\témile\0", "Émile Zola"),
            ("москва", "Москва"),
            ("STRASSE", "Straße 5"),
            ("stras", "Straße 5"),
            ("lodz", "Łódź"),
            ("ISTANBUL", "İstanbul"),
            ("nguyen", "Nguyễn"),
            ("οδυσσεύς", "ΟΔΥΣΣΕΥΣ"),
            ("京", "東京都"),
            ("울", "서울"),
            ("مرحبا", "مَرْحَبًا"),
            ("%", "100% wool"),
            ("_", "a_b"),
            (@":\t [1]", @"c:\temp [1]"),
            ("break line", "line\nbreak"),
            ("😀 oeuvre", "😀 Œuvre"),
            (".", ""),
            ("(' ^ $ \ud800", ""),
        ];
        foreach (var (text, expected) in searches)
            Assert.Equal((text, expected), (text, await NamesOf(db.Customers.Search(text, customer => customer.Name))));
    }

    [Fact]
    public async Task Each_word_of_a_search_may_be_in_another_member()
    {
        var db = await StartWithTables();
        db.AddRange(
            new Customer { Name = "Ada", Town = "Köln" },
            new Customer { Name = "Ada" },
            new Customer { Name = "Bo", Town = "Köln" }
        );
        await db.SaveChangesAsync();

        Assert.Equal(
            1,
            await db.Customers.Search("koln ada", customer => customer.Name, customer => customer.Town).CountAsync()
        );
        Assert.Equal(3, await db.Customers.Search(" ", customer => customer.Name).CountAsync());
    }

    [Fact]
    public async Task Any_part_of_a_text_finds_it_in_either_case()
    {
        var db = await StartWithTables();
        var text = Seeded
            .Pick(
                "s",
                "ß",
                "æ",
                "e",
                "É",
                "o",
                "Ж",
                "-",
                "^",
                "]",
                "[",
                "&",
                "{",
                "\\",
                "(?",
                "*",
                "😀",
                "語",
                "#",
                "\u0301"
            )
            .Array[1, 7];
        await Gen.Select(text, Gen.Int[0, 6], Gen.Bool)
            .Holds(60, async input =>
            {
                var (pieces, start, isUpper) = input;
                var customer = new Customer { Name = string.Concat(pieces) };
                db.Add(customer);
                await db.SaveChangesAsync();

                var part = string.Concat(pieces.Skip(start % pieces.Length).Take(4));
                var found = db.Customers.Search(isUpper ? part.ToUpperInvariant() : part, each => each.Name);
                Assert.True(await found.AnyAsync(each => each.Id == customer.Id));
            });
    }

    [Fact]
    public async Task A_long_search_of_a_long_text_is_answered()
    {
        var db = await StartWithTables();
        db.Add(
            new Customer
            {
                Name = string.Concat(Enumerable.Repeat("lorem ipsum dolor ", 20_000)) + new string('é', 200),
            }
        );
        await db.SaveChangesAsync();

        Assert.True(await db.Customers.Search(new string('e', 100_000), customer => customer.Name).AnyAsync());
        Assert.False(await db.Customers.Search("loremx", customer => customer.Name).AnyAsync());
    }

    [Theory]
    [InlineData("Émile Z", "Émile Zola")]
    [InlineData("МОСКВА", "Москва")]
    public async Task Changing_case_works_in_any_script(string text, string expected)
    {
        var db = await StartWithNames();
        var (lower, upper) = (text.ToLower(CultureInfo.InvariantCulture), text.ToUpper(CultureInfo.InvariantCulture));

        Assert.Equal(expected, await NamesOf(db.Customers.Where(customer => customer.Name!.ToLower().Contains(lower))));
        Assert.Equal(
            expected,
            await NamesOf(db.Customers.Where(customer => customer.Name!.ToUpper().StartsWith(upper)))
        );
    }

    [Fact]
    public async Task Contains_StartsWith_and_EndsWith_mind_case_and_have_no_special_characters()
    {
        var db = await StartWithNames();
        foreach (var text in (string[])["e", "E", "la", "LA", "%", "a_", @"c:\", ""])
        {
            string Expected(Func<string, bool> test) => string.Join('|', Names.OfType<string>().Where(test));
            Assert.Equal(
                Expected(name => name.Contains(text, StringComparison.Ordinal)),
                await NamesOf(db.Customers.Where(each => each.Name!.Contains(text)))
            );
            Assert.Equal(
                Expected(name => name.StartsWith(text, StringComparison.Ordinal)),
                await NamesOf(db.Customers.Where(each => each.Name!.StartsWith(text)))
            );
            Assert.Equal(
                Expected(name => name.EndsWith(text, StringComparison.Ordinal)),
                await NamesOf(db.Customers.Where(each => each.Name!.EndsWith(text)))
            );
        }
    }

    private static async Task<string> NamesOf(IQueryable<Customer> customers) =>
        string.Join(
            '|',
            await customers.OrderBy(customer => customer.Id).Select(customer => customer.Name).ToListAsync()
        );

    private async Task<ShopDb> StartWithNames()
    {
        var db = await StartWithTables();
        db.AddRange(Names.Select((name, index) => new Customer { Id = index + 1, Name = name }));
        await db.SaveChangesAsync();
        return db;
    }

    public sealed class OnSqlite() : TextTests(null);

    public sealed class OnPostgres(PostgresServer server) : TextTests(server);

    public sealed class OnMySql(MariaDbServer server) : TextTests(server)
    {
        [Fact]
        public async Task An_older_table_in_Latin_1_can_be_searched()
        {
            var db = await StartEmpty();
            Query(
                """CREATE TABLE "Customers" ("Id" int, "Name" text) CHARSET latin1; INSERT INTO "Customers" VALUES (1, 'Émile')"""
            );

            Assert.Equal("Émile", await NamesOf(db.Customers.Search("emile", customer => customer.Name)));
        }

        [Fact]
        public async Task Text_that_is_too_long_is_refused_by_a_server_that_would_cut_it_short()
        {
            var db = await StartWithTables();
            db.Add(new Customer { Town = new string('x', 21) });

            await Assert.ThrowsAsync<DbUpdateException>(() => db.SaveChangesAsync());
        }
    }
}

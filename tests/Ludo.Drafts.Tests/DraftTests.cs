using System.Data.Common;
using Microsoft.EntityFrameworkCore;

namespace Ludo.Data.Tests;

/// <summary>What <c>evolutions new</c> writes for each kind of change to the model.</summary>
public abstract class DraftTests(IDatabaseServer? server) : DraftSite(server)
{
    public enum Cover
    {
        Soft,
        Hard,
    }

    [Fact]
    public async Task An_index_is_made_unique_and_others_are_dropped()
    {
        await StartWithBook(books =>
        {
            books.HasIndex("Title");
            books.HasIndex(books.Property<int?>("Year").Metadata.Name);
            books.HasIndex(["Year", "Title"], "by_year");
        });
        UseBooks(books =>
        {
            books.Property<int?>("Year");
            books.HasIndex("Title").IsUnique();
        });
        Assert.Contains("The index IX_Books_Title is unique in the model.", await Gaps());

        await Evolve();

        Assert.ThrowsAny<DbException>(() => Query("""INSERT INTO "Books" ("Title") VALUES ('Emma')"""));
        Assert.DoesNotMatch("IX_Books_Year|by_year", Catalog());
        Assert.Equal("", await Gaps());
    }

    [Fact]
    public async Task Existing_rows_can_be_read_after_a_required_column_of_each_type_is_added()
    {
        await StartWithBook();
        Type[] types =
        [
            typeof(string),
            typeof(bool),
            typeof(long),
            typeof(decimal),
            typeof(double),
            typeof(Guid),
            typeof(byte[]),
            typeof(DateTime),
            typeof(DateTimeOffset),
            typeof(DateOnly),
            typeof(TimeOnly),
            typeof(TimeSpan),
            typeof(Cover),
        ];
        UseBooks(books =>
        {
            foreach (var (index, type) in types.Index())
                books.Property(type, $"Column{index}").IsRequired();
            books.Property<Cover>("CoverName").HasConversion<string>();
        });

        await Evolve();

        var book = await WithContext(db => db.Set<Dictionary<string, object>>("Books").Single());
        Assert.Equal(("", Cover.Soft), (book["Column0"], book["CoverName"]));
        await AssertNothingToDraft();
    }

    [Fact]
    public async Task Rows_of_HasData_are_inserted_and_updated_but_not_deleted()
    {
        UseBooks(books => books.HasData(new { Id = 1, Title = "Emma" }, new { Id = 2, Title = "Two\nlines" }));
        await Evolve();
        await AssertNothingToDraft();
        UseBooks(
            books =>
            {
                books.Property<int?>("Year");
                books.ToTable(table => table.HasCheckConstraint("always", "1 = 1"));
                books.HasData(
                    new
                    {
                        Id = 1,
                        Name = "Persuasion",
                        Year = 1817,
                    },
                    new { Id = 3, Name = "Kim" }
                );
            },
            title: "Name"
        );

        Assert.Contains("Drafts delete no rows", await Evolve("--rename", "Books.Title=Name"));

        await AssertNothingToDraft();
        Query("""INSERT INTO "Books" ("Name") VALUES ('Next')""");
        Assert.Equal("Persuasion,Two\nlines,Kim,Next", Query("""SELECT "Name" FROM "Books" ORDER BY "Id" """));
        Assert.Equal("1817", Query("""SELECT max("Year") FROM "Books" """));
        await Succeeds("rollback", "--downs");
        Assert.Equal("Emma,Two\nlines,Next", Query("""SELECT "Title" FROM "Books" ORDER BY "Id" """));
    }

    [Fact]
    public async Task A_renamed_table_and_column_keep_their_values()
    {
        await StartWithBook(books => books.HasIndex("Title"));
        UseModel(model =>
        {
            var works = Entity(model, "Works");
            works.Property<string>("Name").HasMaxLength(100).IsRequired();
            works.HasIndex("Name");
        });

        await Evolve("--rename", "Books.Title=Name", "--rename", "Books=Works");

        Assert.Equal("Emma", Query("""SELECT "Name" FROM "Works" """));
        Assert.Contains("IX_Works_Name", Catalog());
        Assert.DoesNotContain("DATA LOSS", Script(2));
    }

    [Fact]
    public async Task Without_an_answer_a_column_that_may_have_been_renamed_is_kept()
    {
        await StartWithBook();
        UseBooks(title: "Name");

        var output = await Evolve();

        Assert.Contains("unless you draft with '--rename Books.Title=Name' or '--drop Books.Title'", output);
        Query("""INSERT INTO "Books" ("Name") VALUES ('Kim')""");
        Assert.Equal("Emma,", Query("""SELECT "Title" FROM "Books" ORDER BY "Id" """));
        Assert.Equal("", await Gaps());
    }

    [Fact]
    public async Task Without_an_answer_a_table_that_the_model_lacks_is_kept()
    {
        await StartWithBook();
        UseModel(model => Entity(model, "Shelves"));

        Assert.Contains("The model has no table Books. It is kept", await Evolve());

        Assert.Equal("Books,Shelves", Tables());
    }

    [Fact]
    public async Task Drops_are_marked_as_losing_data()
    {
        UseModel(model =>
        {
            Entity(model, "Books").Property<string>("Title");
            Entity(model, "Shelves");
        });
        await Evolve();
        UseModel(model => Entity(model, "Books"));

        var output = await Evolve("--drop", "Shelves", "--drop", "Books.Title");

        Assert.Contains("DATA LOSS: Drops the table Shelves", output);
        Assert.Matches("-- DATA LOSS: Drops the column Books.Title, with its values.\nALTER TABLE", Ups(2));
        Assert.Equal("Books", Tables());
    }

    [Fact]
    public async Task A_column_that_becomes_required_has_its_nulls_replaced_and_is_marked()
    {
        await StartWithBook(books => books.Property<int?>("Year"));
        UseBooks(books => books.Property<int>("Year").HasDefaultValue(1900));

        Assert.Contains("DATA LOSS: Replaces NULL with 1900 in Books.Year", await Evolve());

        Assert.Equal("1900", Query("""SELECT "Year" FROM "Books" """));
    }

    [Fact]
    public async Task A_column_that_becomes_optional_loses_the_empty_value_that_it_was_added_with()
    {
        await StartWithBook();
        UseBooks(books => books.Property<int>("Year"));
        await Evolve();
        UseBooks(books => books.Property<int?>("Year"));

        await Evolve();

        Query("""INSERT INTO "Books" ("Title") VALUES ('Kim')""");
        Assert.Equal("0,", Query("""SELECT "Year" FROM "Books" ORDER BY "Id" """));
    }

    [Fact]
    public async Task A_default_that_the_model_gives_up_is_dropped()
    {
        await StartWithBook(books => books.Property<string>("Shelf").HasMaxLength(9).HasDefaultValue("a;;b'c"));
        UseBooks(books => books.Property<string>("Shelf").HasMaxLength(9));

        await Evolve();

        Query("""INSERT INTO "Books" ("Title") VALUES ('Kim')""");
        Assert.Equal("a;;b'c,", Query("""SELECT "Shelf" FROM "Books" ORDER BY "Id" """));
    }

    [Fact]
    public async Task A_new_generated_key_numbers_the_rows_that_exist()
    {
        UseModel(model =>
        {
            var tags = model.SharedTypeEntity<Dictionary<string, object>>("Tags");
            tags.HasKey(tags.Property<string>("Name").HasMaxLength(20).Metadata.Name);
        });
        await Evolve();
        Query("""INSERT INTO "Tags" VALUES ('a'), ('b')""");
        var schema = Catalog();
        UseModel(model => Entity(model, "Tags").Property<string>("Name").HasMaxLength(20).IsRequired());

        await Evolve();

        Query("""INSERT INTO "Tags" ("Name") VALUES ('c')""");
        Assert.Equal("1,2,3", Query("""SELECT "Id" FROM "Tags" ORDER BY "Name" """));
        await Succeeds("rollback", "--downs");
        Assert.Equal(schema, Catalog());
    }

    [Fact]
    public async Task A_key_that_becomes_generated_keeps_its_values_and_continues_after_them()
    {
        UseBooks(books => books.Property<int>("Id").ValueGeneratedNever());
        await Evolve();
        Query("""INSERT INTO "Books" VALUES (0, 'a'), (7, 'b')""");
        UseBooks();

        await Evolve();

        Query("""INSERT INTO "Books" ("Title") VALUES ('c')""");
        Assert.Equal("0,7,8", Query("""SELECT "Id" FROM "Books" ORDER BY "Title" """));
    }

    [Fact]
    public async Task A_table_in_a_schema_is_named_without_it_for_every_dialect()
    {
        UseBooks(books => books.ToTable("Books", "shop").Property<int?>("Year"));
        await Evolve();
        UseBooks(books => books.ToTable("Works", "shop"), title: "Name");

        var output = await Evolve("--rename", "Books=Works", "--rename", "Books.Title=Name", "--drop", "Works.Year");

        Assert.DoesNotContain("It is kept", output);
        await AssertNothingToDraft();
    }

    [Fact]
    public async Task What_was_written_by_hand_is_left_alone()
    {
        await StartWithBook();
        WriteByHand(
            2,
            """
            CREATE TABLE audit (line text);
            ALTER TABLE "Books" ADD rank_score integer NOT NULL DEFAULT 5;
            ALTER TABLE "Books" ADD "Year" integer DEFAULT 1900 CHECK ("Year" > 0);
            CREATE INDEX "IX_Books_Title" ON "Books" ("Title");
            """
        );
        UseBooks(books => books.Property<int?>("Year"));
        Assert.Matches("^The scripts of .* cover the model. No script was written.\n$", await Succeeds("new"));
        UseBooks(books => books.Property<int>("Year"));

        await Evolve();

        Assert.Equal(
            ("Books,audit", "5 1900"),
            (Tables(), Query("""SELECT rank_score || ' ' || "Year" FROM "Books" """))
        );
        Assert.Contains("IX_Books_Title", Catalog());
        Assert.ThrowsAny<DbException>(() => Query("""UPDATE "Books" SET "Year" = 0"""));
    }

    [Fact]
    public async Task A_hand_written_column_is_dropped_with_its_unnamed_constraints()
    {
        await StartWithBook();
        WriteByHand(
            2,
            """
            CREATE TABLE "Lent" (
              "Id" integer PRIMARY KEY, "Code" integer, "BookId" integer,
              UNIQUE ("Code"), FOREIGN KEY ("BookId") REFERENCES "Books" ("Id") ON UPDATE CASCADE
            );
            ALTER TABLE "Lent" RENAME TO "Loans";
            """
        );
        await Succeeds("apply");
        var schema = Catalog();
        UseModel(model =>
        {
            Entity(model, "Books").Property<string>("Title").HasMaxLength(100).IsRequired();
            Entity(model, "Loans").Property<int>("Id").ValueGeneratedNever();
        });

        var output = await Evolve("--drop", "Loans.Code", "--drop", "Loans.BookId");

        Assert.Contains("This also drops the foreign key", output);
        await Succeeds("rollback", "--downs");

        // MySQL names the index of a foreign key after the key, once that has a name.
        var expected = schema.Replace("Loans BookId 1", "Loans Loans_ibfk_1 1", StringComparison.Ordinal);
        Assert.Equal(expected.Split('\n').Order(), Catalog().Split('\n').Order());
    }

    [Fact]
    public async Task Tables_that_are_older_than_the_scripts_only_get_their_new_columns()
    {
        Query("""CREATE TABLE "Books" ("Id" bigint PRIMARY KEY, "Title" text, "Legacy" text)""");
        UseBooks();
        Assert.Equal("", await Gaps());
        UseBooks(books => books.Property<int?>("Year"));

        Assert.Contains("No script creates these tables, but the database has them", await Evolve());

        Assert.Matches(@"^\s*ALTER TABLE .Books. ADD .Year. \w+( NULL)?;\s*$", Ups(1));
        await AssertNothingToDraft();
    }

    public sealed class OnSqlite() : DraftTests(null);

    public sealed class OnPostgres(PostgresServer server) : DraftTests(server);

    public sealed class OnMySql(MariaDbServer server) : DraftTests(server);
}

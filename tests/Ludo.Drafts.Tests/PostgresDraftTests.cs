using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Metadata.Builders;

namespace Ludo.Data.Tests;

/// <summary>Drafts of what only PostgreSQL has.</summary>
public sealed class PostgresDraftTests(PostgresServer server) : DraftSite(server)
{
    [Fact]
    public async Task A_sequence_is_created_changed_and_dropped()
    {
        void UseNumbers(Action<SequenceBuilder> more) =>
            UseModel(model => more(model.HasSequence<int>("numbers").StartsAt(100)));
        UseNumbers(_ => { });
        await Evolve();
        var schema = Catalog();
        UseNumbers(numbers => numbers.IncrementsBy(5).HasMax(900).IsCyclic());

        await Evolve();
        Assert.Equal("100,105", Query("SELECT nextval('numbers') FROM generate_series(1, 2)"));
        UseModel(_ => { });
        Assert.Contains("The model has no sequence numbers. It is kept", await Succeeds("new"));
        Assert.Contains("DATA LOSS", await Evolve("--drop", "numbers"));

        await Succeeds("rollback", "--to", "1", "--downs");
        Assert.Equal(schema, Catalog());
    }

    [Fact]
    public async Task A_table_moves_to_another_schema_with_its_rows()
    {
        await StartWithBook();
        var schema = Catalog();
        UseBooks(books => books.ToTable("Books", "shop").HasIndex("Title"));

        await Evolve("--rename", "Books=shop.Books");

        Assert.Equal("Emma", Query("""SELECT "Title" FROM shop."Books" """));
        await AssertNothingToDraft();
        await Succeeds("rollback", "--downs");
        Assert.Equal(schema, Catalog());
    }

    [Fact]
    public async Task The_options_of_an_index_are_followed()
    {
        await StartWithBook(books => books.HasIndex("Title"));
        UseBooks(books => books.HasIndex("Title").IncludeProperties("Id").HasFilter("\"Title\" <> ''"));

        await Evolve();

        Assert.Contains("INCLUDE (\"Id\") WHERE", Catalog());
        await AssertNothingToDraft();
    }

    [Fact]
    public async Task An_enum_type_gets_its_new_value()
    {
        void UseMood(params string[] values) =>
            UseModel(model =>
            {
                model.HasPostgresEnum("mood", values);
                Entity(model, "Books");
            });
        UseMood("glad");
        await Evolve();
        UseMood("glad", "sad");

        await Evolve();

        Assert.Equal("sad", Query("SELECT 'sad'::mood::text"));
        await AssertNothingToDraft();
    }

    [Fact]
    public async Task A_serial_key_is_widened_with_its_sequence()
    {
        WriteByHand(1, """CREATE TABLE "Books" ("Id" serial PRIMARY KEY);""");
        UseModel(model => model.SharedTypeEntity<Dictionary<string, object>>("Books").Property<long>("Id"));

        await Evolve();

        Query("""SELECT setval('"Books_Id_seq"', 5000000000)""");
        Assert.Equal("5000000001", Query("""INSERT INTO "Books" DEFAULT VALUES RETURNING "Id" """));
        await AssertNothingToDraft();
    }

    [Fact]
    public async Task Text_that_is_too_long_fails_the_script_and_is_not_cut_off()
    {
        await StartWithBook();
        UseBooks(books => books.Property<string>("Title").HasMaxLength(2));
        await Succeeds("new");

        Assert.Contains("too long", await Fails("apply"));

        Assert.Equal("Emma", Query("""SELECT "Title" FROM "Books" """));
    }

    [Fact]
    public async Task Comments_are_drafted()
    {
        await StartWithBook();
        UseBooks(books =>
            books.ToTable(table => table.HasComment("Stock")).Property<string>("Title").HasComment("It's printed")
        );

        await Evolve();

        Assert.Equal(
            "Stock It's printed",
            Query("""SELECT obj_description('"Books"'::regclass) || ' ' || col_description('"Books"'::regclass, 2)""")
        );
        await AssertNothingToDraft();
    }

    [Fact]
    public async Task Existing_rows_get_empty_lists_and_documents_here_and_on_SQLite()
    {
        UseModel(model => Entity(model, "Books"));
        await Evolve();
        Query("""INSERT INTO "Books" DEFAULT VALUES""");
        UseModel(model =>
        {
            var books = model.Entity<Book>().ToTable("Books");
            books.OwnsMany(book => book.Reviews).ToJson();
            books.ComplexProperty(book => book.Size).ToJson();
        });

        await Evolve();

        var book = await WithContext(db => db.Set<Book>().Single());
        Assert.Equal((0, 0), (book.Tags.Count, book.Reviews.Count));
        Assert.Contains("\"Tags\" TEXT NOT NULL DEFAULT '[]'", Files["db/evolutions/2.sqlite.sql"]);
        Assert.Contains("\"Size\" TEXT NOT NULL DEFAULT '{}'", Files["db/evolutions/2.sqlite.sql"]);
    }

    [Fact]
    public async Task A_draft_needs_no_server()
    {
        UseBooks();

        var output = await Succeeds("new", $"--db.url=postgres://ludo@127.0.0.1:{PostgresServer.FreePort()}/shop");

        Assert.Contains("The draft goes by the scripts alone.", output);
        await Succeeds("apply");
        Assert.Equal("Books", Tables());
    }

    [Fact]
    public async Task What_a_script_builds_at_run_time_is_read_from_the_database()
    {
        await StartWithBook();
        Files["db/evolutions/2.sql"] = "-- !Ups\nALTER TABLE \"Books\" ADD \"Year\" integer;";
        Files["db/evolutions/2.mysql.sql"] = "-- !Ups\nALTER TABLE Books ADD Year integer;";
        Files["db/evolutions/2.postgres.sql"] =
            "-- !Ups\nDO $$ BEGIN EXECUTE format('ALTER TABLE %I ADD %I integer', 'Books', 'Year'); END $$;";
        UseBooks(books => books.Property<int?>("Year"));
        Assert.Equal("", await Gaps());

        await Succeeds("apply");

        await AssertNothingToDraft();
    }

    public sealed class Book
    {
        public int Id { get; set; }

        public List<string> Tags { get; set; } = [];

        public List<Review> Reviews { get; set; } = [];

        public Size Size { get; set; } = new(0);
    }

    public sealed record Review(string Text);

    public sealed record Size(int Pages);
}

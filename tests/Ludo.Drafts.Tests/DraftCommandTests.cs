using Microsoft.EntityFrameworkCore;

namespace Ludo.Data.Tests;

/// <summary>The flags, questions and messages of <c>evolutions new</c>, which are the same on every database.</summary>
public sealed class DraftCommandTests() : DraftSite(null)
{
    [Theory]
    [InlineData("--rename Title", "'Title' is not a rename. Write '--rename OLD=NEW'")]
    [InlineData("--rename Title=Name", "The scripts make no table 'Title'. For a column, write TABLE.Title=Name.")]
    [InlineData("--rename Book.Title=Name", "The scripts make no table 'Book'. Did you mean 'Books'?")]
    [InlineData("--rename Books.Titel=Name", "Books has no column 'Titel'. Did you mean 'Title'?")]
    [InlineData("--rename Books.Title=Nam", "The model's Books has no column 'Nam'. Did you mean 'Name'?")]
    [InlineData("--rename Books.Title=Id", "Books already has a column Id.")]
    [InlineData("--drop Books.Titel", "Did you mean 'Books.Title'?")]
    [InlineData("--drop Books", "drops only what the application's scripts make and the model lacks")]
    [InlineData("--rename Books.Title=Name --drop Books.Title", "'--drop Books.Title' cannot be drafted")]
    public async Task A_wrong_flag_writes_nothing(string flags, string expected)
    {
        await StartWithBook();
        UseBooks(title: "Name");

        var errors = await Fails(["new", .. flags.Split(' ')]);

        Assert.Contains("LUDO6041", errors);
        Assert.Contains(expected, errors);
        Assert.Empty(Directory.GetFiles(Files.PathOf("db/evolutions"), "2.*"));
    }

    [Theory]
    [InlineData("2\n", "Books.Title=Caption", "", "")]
    [InlineData("\nyes\n0\n3\n D \n", "", "Books.Title", "")]
    [InlineData("k\n", "", "", "Books.Title")]
    public void The_question_is_asked_until_it_has_an_answer(string typed, string renames, string drops, string keeps)
    {
        var choices = new DraftChoices();
        var prompt = new DraftPrompt(new StringReader(typed), TextWriter.Null);

        prompt.Ask(new Leftover("Books.Title", IsTable: false, ["Name", "Caption"]), choices);

        Assert.Equal(
            (renames, drops, keeps),
            (string.Concat(choices.Renames), string.Concat(choices.Drops), string.Concat(choices.Keeps))
        );
    }

    [Fact]
    public void The_end_of_the_input_is_no_answer()
    {
        var prompt = new DraftPrompt(new StringReader(""), TextWriter.Null);

        var failure = Assert.Throws<LudoException>(() =>
            prompt.Ask(new Leftover("Books", IsTable: true, []), new DraftChoices())
        );

        Assert.Contains("no script was written", failure.Message);
    }

    [Fact]
    public async Task Drafts_follow_each_other_without_a_database()
    {
        UseBooks();
        await Succeeds("new");
        UseBooks(books => books.Property<int?>("Year"));

        await Succeeds("new");

        Assert.Equal("ALTER TABLE \"Books\" ADD \"Year\" INTEGER NULL;", Ups(2).Trim());
        Assert.False(File.Exists(Files.PathOf("data.db")));
    }

    [Fact]
    public async Task A_change_that_SQLite_does_not_show_is_drafted_for_the_other_dialects()
    {
        await StartWithBook();
        UseBooks(books => books.Property<string>("Title").HasMaxLength(10));
        Assert.Contains("For postgres: The column Books.Title is character varying(100)", await Gaps());

        var output = await Evolve();

        Assert.Contains("For mysql: DATA LOSS: Changes Books.Title from varchar(100) to varchar(10).", output);
        Assert.Contains("TYPE character varying(10);", Files["db/evolutions/2.postgres.sql"]);
        Assert.Contains("There is nothing to change in this dialect.", Script(2));
    }

    [Fact]
    public async Task A_wider_type_is_not_marked()
    {
        await StartWithBook(books => books.Property<int?>("Year"));
        UseBooks(books =>
        {
            books.Property<string>("Title").HasMaxLength(200);
            books.Property<long?>("Year");
        });

        Assert.DoesNotContain("DATA LOSS", await Succeeds("new"));
    }

    [Fact]
    public async Task A_Keep_comment_makes_drafts_leave_things_alone()
    {
        await StartWithBook(books => books.HasIndex(books.Property<int?>("Year").Metadata.Name));
        Write(2, "-- !Keep Books.Year\n-- !Keep Books.Title\n-- !Keep IX_Books_Year\n-- !Ups\n");
        UseBooks(books => books.Property<string>("Title").HasMaxLength(10));

        Assert.Matches("^The scripts of .* cover the model. No script was written.\n$", await Succeeds("new"));
    }

    // This is what version 1 of the comments looks like, and every later version must read it.
    [Fact]
    public async Task The_comments_of_version_1_say_what_is_the_models()
    {
        Write(
            1,
            """
            -- Drafted from the model for sqlite.
            -- !FromModel table Books
            -- !FromModel default Books.Title = 'none'
            -- !FromModel constraint titled
            -- !FromModel index by_title
            -- !Keep Books.Note

            -- !Ups
            CREATE TABLE "Books" (
                "Id" INTEGER NOT NULL CONSTRAINT "books_key" PRIMARY KEY AUTOINCREMENT,
                "Title" TEXT NOT NULL DEFAULT 'none',
                "Note" TEXT NULL,
                CONSTRAINT "titled" CHECK ("Title" <> '')
            );
            CREATE INDEX "by_title" ON "Books" ("Title");
            """
        );
        UseBooks();

        Assert.DoesNotContain("Note", await Evolve());

        Assert.DoesNotMatch("none|titled|by_title", Query("SELECT sql FROM sqlite_master WHERE tbl_name = 'Books'"));
    }

    [Fact]
    public async Task A_table_that_is_excluded_from_migrations_is_neither_created_nor_asked_about()
    {
        await StartWithBook();
        UseModel(model =>
        {
            Entity(model, "Books").ToTable(table => table.ExcludeFromMigrations());
            Entity(model, "Reports").ToTable(table => table.ExcludeFromMigrations());
        });

        Assert.Matches("^The scripts of .* cover the model. No script was written.\n$", await Succeeds("new"));
    }

    [Fact]
    public async Task A_script_that_SQLite_rejects_stops_the_draft_at_its_line()
    {
        UseBooks();
        Write(1, "-- !Ups\n\nCREATE TABLE note (body text,);");

        Assert.StartsWith("db/evolutions/1.sql(3,1): error LUDO6020", await Fails("new"));
    }

    [Fact]
    public async Task A_model_that_EF_Core_rejects_is_an_error_with_its_reason()
    {
        UseModel(model => model.SharedTypeEntity<Dictionary<string, object>>("Books").Property<string>("Title"));

        Assert.Matches("LUDO6042: .*requires a primary key", await Fails("new"));
    }
}

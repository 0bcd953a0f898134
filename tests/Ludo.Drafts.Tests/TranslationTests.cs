namespace Ludo.Data.Tests;

/// <summary>An application that has scripts for SQLite alone, and then gets a second kind of database.</summary>
public abstract class TranslationTests(IDatabaseServer server) : DraftSite(server)
{
    private const string Drafted = """
        -- !Ups

        CREATE TABLE "Books" (
            "Id" INTEGER NOT NULL CONSTRAINT "PK_Books" PRIMARY KEY AUTOINCREMENT,
            "Name" TEXT NOT NULL,
            "InPrint" INTEGER NOT NULL,
            "Added" TEXT NULL,
            "Code" TEXT NULL
        );

        -- !Downs

        DROP TABLE "Books";
        """;

    private const string ByHand = """
        -- !Ups
        INSERT INTO Books (Name, InPrint, Added, Code) VALUES ('It''s a \ b;;;;', 1, '2031-04-25 14:30:00', 'AAAAAAAA-0000-0000-0000-000000000001');
        ALTER TABLE Books RENAME Name TO Title;
        CREATE TABLE Loan (id integer PRIMARY KEY, book int NOT NULL REFERENCES books ON DELETE CASCADE, due datetime, open boolean DEFAULT 1, who varchar(9) DEFAULT 'me' UNIQUE);
        INSERT INTO Loan (book) SELECT Id FROM Books;
        CREATE INDEX by_title ON Books (Title);
        CREATE VIEW titles AS SELECT Title FROM Books;
        """;

    private string SqliteUrl => $"--db.url=sqlite:{Files.PathOf("first.db")}";

    [Fact]
    public async Task The_new_database_gets_the_schema_and_the_rows_of_the_scripts()
    {
        await StartOnSqlite();

        await Succeeds("translate", SqliteUrl);
        await Succeeds("apply");

        Query("""INSERT INTO "Books" ("Title", "InPrint") VALUES ('Kim', FALSE)""");
        Assert.Equal(
            @"It's a \ b;;",
            Query(
                """SELECT "Title" FROM "Books" WHERE "InPrint" AND "Added" = '2031-04-25 14:30:00' AND "Code" = 'aaaaaaaa-0000-0000-0000-000000000001'"""
            )
        );
        Assert.Equal("", await Gaps());
        await AssertNothingToDraft();
    }

    [Fact]
    public async Task Hand_written_tables_and_indexes_are_translated_and_the_rest_is_named()
    {
        await StartOnSqlite();

        var output = await Succeeds("translate", SqliteUrl);
        await Succeeds("apply");

        Assert.Contains($"1.{DialectName}.sql(1,1): warning LUDO6044: This lacks the view titles", output);
        Assert.Contains("by_title", Catalog());
        Query("INSERT INTO Loan (book, who) VALUES (1, 'you')");
        Assert.Equal("1 me,2 you", Query("SELECT id || ' ' || who FROM Loan WHERE open ORDER BY id"));
        Query("""DELETE FROM "Books" """);
        Assert.Equal("", Query("SELECT id FROM Loan"));
    }

    [Fact]
    public async Task The_next_draft_translates_by_itself_and_both_databases_carry_on()
    {
        await StartOnSqlite();
        UseCatalog(hasYear: true);

        await Evolve();
        await Succeeds("apply", SqliteUrl);
        UseCatalog(hasYear: false);
        await Evolve("--drop", "Books.Year");
        await Succeeds("apply", SqliteUrl);

        Assert.Equal("1 applied,2 applied,3 applied,4 applied", Revisions());
        Assert.Contains("DROP COLUMN", Ups(4));
        Assert.Empty(Directory.GetFiles(Files.Root, "*.bak"));
    }

    [Fact]
    public async Task Hand_written_scripts_are_translated_if_they_would_not_make_the_model()
    {
        Write(
            1,
            "-- !Ups\ncreate table Books (Id integer primary key, Title text, InPrint text, Added text, Code text);"
        );
        UseCatalog();

        await Succeeds("translate", SqliteUrl);

        await Succeeds("apply");
        Assert.Equal("", await Gaps());
    }

    [Fact]
    public async Task SQLite_is_still_drafted_for_when_the_conf_has_moved_on()
    {
        Write(
            1,
            "-- !Ups\ncreate table Books (Id integer primary key, Title text, InPrint text, Added text, Code text);"
        );
        UseCatalog();
        await Succeeds("translate", SqliteUrl);
        UseCatalog(hasYear: true);

        Assert.Contains("Wrote db/evolutions/2.sqlite.sql", await Succeeds("new"));
    }

    [Fact]
    public async Task A_script_that_fits_every_dialect_is_not_translated()
    {
        Write(1, Notes);
        UseModel(_ => { });

        Assert.Contains("need no translation", await Succeeds("translate", SqliteUrl));
    }

    [Fact]
    public async Task A_third_dialect_is_translated_from_the_other_two()
    {
        UseCatalog();
        await Succeeds("new", SqliteUrl);
        File.Delete(Files.PathOf($"db/evolutions/1.{DialectName}.sql"));
        Assert.Contains("'ludo evolutions translate' writes them", await Fails("apply"));

        await Succeeds("translate");

        await Succeeds("apply");
        Assert.Equal("Books", Tables());
    }

    private void UseCatalog(bool hasYear = false) =>
        UseBooks(books =>
        {
            books.Property<bool>("InPrint");
            books.Property<DateTime?>("Added");
            books.Property<Guid?>("Code");
            if (hasYear)
                books.Property<int?>("Year");
        });

    private async Task StartOnSqlite()
    {
        Write(1, Drafted);
        Write(2, ByHand);
        UseCatalog();
        await Succeeds("apply", SqliteUrl);
    }

    public sealed class OnPostgres(PostgresServer server) : TranslationTests(server);

    public sealed class OnMySql(MariaDbServer server) : TranslationTests(server);
}

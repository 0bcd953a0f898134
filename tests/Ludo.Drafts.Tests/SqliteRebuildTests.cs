using System.Data.Common;
using Microsoft.EntityFrameworkCore;

namespace Ludo.Data.Tests;

/// <summary>What survives when a draft rebuilds a table on SQLite.</summary>
public sealed class SqliteRebuildTests() : DraftSite(null)
{
    private const string ByHand = """
        -- !Ups
        CREATE TABLE loan (book integer REFERENCES Books ON DELETE CASCADE);
        CREATE TABLE log (line text);
        CREATE UNIQUE INDEX lower_title ON Books (lower(Title)) WHERE Title <> '';
        CREATE VIEW titles AS SELECT Title AS text FROM Books;
        CREATE TRIGGER added AFTER INSERT ON Books BEGIN INSERT INTO log VALUES (new.Title); END;
        CREATE TRIGGER lent AFTER INSERT ON loan BEGIN INSERT INTO log SELECT 'lent ' || Title FROM Books WHERE Id = new.book; END;
        INSERT INTO loan VALUES (1);
        INSERT INTO Books (Title) VALUES ('Gone');
        DELETE FROM Books WHERE Id = 2;
        DELETE FROM log;
        """;

    [Fact]
    public async Task Rows_and_the_rows_that_refer_to_them_are_kept()
    {
        await Rebuild();

        Assert.Equal("Emma", Query("SELECT Name FROM Books JOIN loan ON book = Id"));
        Query("DELETE FROM Books");
        Assert.Equal("", Query("SELECT book FROM loan"));
    }

    [Fact]
    public async Task Triggers_and_views_go_on_working_and_do_not_fire_for_the_copy()
    {
        await Rebuild();

        Query("INSERT INTO Books (Name) VALUES ('Kim'); INSERT INTO loan VALUES (1)");

        Assert.Equal(
            ("Kim,lent Emma", "Emma,Kim"),
            (Query("SELECT line FROM log"), Query("SELECT text FROM titles ORDER BY 1"))
        );
    }

    [Fact]
    public async Task A_hand_written_index_is_kept()
    {
        await Rebuild();

        Assert.ThrowsAny<DbException>(() => Query("INSERT INTO Books (Name) VALUES ('EMMA')"));
    }

    [Fact]
    public async Task The_key_of_a_deleted_row_is_not_used_again()
    {
        await Rebuild();

        Assert.Equal("3", Query("INSERT INTO Books (Name) VALUES ('Kim') RETURNING Id"));
    }

    [Fact]
    public async Task The_Downs_keep_all_of_that_too()
    {
        await Rebuild();

        await Succeeds("rollback", "--downs");

        Assert.Equal("3", Query("INSERT INTO Books (Title) VALUES ('Kim') RETURNING Id"));
        Assert.Equal(
            ("Kim", "1", "Emma,Kim"),
            (Query("SELECT line FROM log"), Query("SELECT book FROM loan"), Query("SELECT text FROM titles ORDER BY 1"))
        );
    }

    [Fact]
    public async Task A_hand_written_table_keeps_its_own_clauses()
    {
        Files["db/evolutions/1.sql"] = """
            -- !Ups
            CREATE TABLE Books ( -- the stock
              Id integer PRIMARY KEY,
              Title text NOT NULL ON CONFLICT IGNORE COLLATE NOCASE CHECK (length(Title) > 1),
              key text DEFAULT (lower('A')) UNIQUE,
              [loud title] text AS (upper(Title)),
              Year integer NOT NULL
            ) STRICT;
            INSERT INTO Books (Title, Year) VALUES ('Emma', 1815);
            """;
        UseBooks(books => books.Property<int?>("Year"));

        await Evolve();

        Query("INSERT INTO Books (Title, key) VALUES (NULL, 'b'), ('Kim', 'c')");
        Assert.Equal("EMMA a", Query("SELECT [loud title] || ' ' || key FROM Books WHERE Title = 'emma'"));
        Assert.ThrowsAny<DbException>(() => Query("UPDATE Books SET Title = 'x'"));
        Assert.ThrowsAny<DbException>(() => Query("UPDATE Books SET key = 'same'"));
        Assert.ThrowsAny<DbException>(() => Query("UPDATE Books SET Year = 'text'"));
    }

    [Fact]
    public async Task A_column_that_the_draft_did_not_know_of_fails_it_and_is_not_lost()
    {
        await StartWithBook();
        UseBooks(books => books.Property<string>("Title").IsRequired(false));
        await Succeeds("new");
        Query("ALTER TABLE Books ADD Merged text DEFAULT 'kept'");

        await Fails("apply");

        Assert.Equal("kept", Query("SELECT Merged FROM Books"));
    }

    [Fact]
    public async Task An_index_with_a_collation_or_a_function_of_the_application_is_kept()
    {
        await StartWithBook();
        Write(2, "-- !Ups\nCREATE INDEX sorted ON Books (Title COLLATE own_order, own_function(Title));");
        UseBooks(books => books.Property<string>("Title").IsRequired(false));

        await Succeeds("new");

        Assert.Contains("(Title COLLATE own_order, own_function(Title));", Ups(3));
    }

    [Fact]
    public async Task A_table_that_replaces_one_from_elsewhere_is_known()
    {
        Write(1, "-- !Ups\nDROP TABLE Books;\nCREATE TABLE Books (Id integer PRIMARY KEY, Title text NOT NULL);");
        UseBooks();

        Assert.Equal("", await Gaps());
    }

    [Fact]
    public async Task Dropping_a_column_warns_of_the_views_and_triggers_that_use_it()
    {
        await StartWithBook();
        Write(2, ByHand);
        UseModel(model => Entity(model, "Books"));

        var output = await Succeeds("new", "--drop", "Books.Title");

        Assert.Contains("The view titles seems to use Books.Title, which is dropped.", output);
        Assert.Contains("The trigger added seems to use Books.Title", output);
    }

    // It renames a column as well, which changes the text of the index, the view and the triggers.
    private async Task Rebuild()
    {
        await StartWithBook();
        Write(2, ByHand);
        await Succeeds("apply");
        UseBooks(books => books.ToTable(table => table.HasCheckConstraint("positive", "Id > 0")), title: "Name");
        await Evolve("--rename", "Books.Title=Name");
        Assert.Contains("is rebuilt", Script(3));
    }
}

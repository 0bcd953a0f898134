using Microsoft.EntityFrameworkCore;

namespace Ludo.Data.Tests;

/// <summary>When <c>evolutions</c> and <c>evolutions check</c> say that the scripts do not cover the model.</summary>
public abstract class ModelCheckTests(IDatabaseServer? server) : DraftSite(server)
{
    /// <summary>Scripts for <see cref="UseLibrary"/>, as a person who knows the database would write them.</summary>
    protected abstract string HandWritten { get; }

    [Fact]
    public async Task Hand_written_scripts_that_work_raise_no_warning()
    {
        Write(1, $"-- !Ups\n{HandWritten}");
        UseLibrary();
        await Succeeds("apply");

        Assert.Equal("", await Gaps());
    }

    [Fact]
    public async Task A_column_that_hand_written_scripts_lack_is_the_only_warning()
    {
        Write(1, $"-- !Ups\n{HandWritten}");
        UseLibrary(hasIsbn: true);

        Assert.Equal(
            "db/evolutions/1.sql(1,1): warning LUDO6040: The column books.isbn is missing. "
                + "Run 'ludo evolutions new' to draft the script that the model needs.",
            await Gaps()
        );
    }

    [Fact]
    public async Task A_draft_on_hand_written_scripts_runs_and_can_be_undone()
    {
        Write(1, $"-- !Ups\n{HandWritten}");
        await Succeeds("apply");
        var schema = Catalog();
        UseLibrary(hasIsbn: true);

        await Evolve();

        Assert.DoesNotContain("CASCADE", Ups(2));
        await AssertNothingToDraft();
        await Succeeds("rollback", "--downs");
        Assert.Equal(schema, Catalog());
    }

    private void UseLibrary(bool hasIsbn = false) =>
        UseModel(model =>
        {
            var authors = model.SharedTypeEntity<Dictionary<string, object>>("authors");
            authors.Property<long>("id");
            authors.Property<string>("name").IsRequired();
            authors.Property<string>("email").HasMaxLength(80);
            authors.HasIndex("email").IsUnique();

            var books = model.SharedTypeEntity<Dictionary<string, object>>("books");
            books.Property<int>("id");
            books.Property<long>("author_id");
            books.Property<string>("title").IsRequired();
            books.Property<decimal>("price");
            books.Property<bool>("in_print");
            books.Property<DateTime>("added");
            books.HasOne("authors", null).WithMany().HasForeignKey("author_id");
            if (hasIsbn)
                books.Property<string>("isbn");
        });

    public sealed class OnSqlite() : ModelCheckTests(null)
    {
        protected override string HandWritten =>
            """
                create table Authors (ID integer primary key, Name varchar(50), Email text collate nocase unique);
                create table old_books (id integer constraint pk_books primary key, author_id int references authors, name text);
                alter table old_books rename to books;
                alter table books rename name to title;
                alter table books add price decimal(8, 2) default 0;
                alter table books add in_print boolean;
                alter table books add column added datetime;
                create index ix_books_title on books (title);
                create virtual table search using fts5(title);
                """;

        [Fact]
        public async Task Evolutions_warns_and_keeps_its_status()
        {
            await StartWithBook();
            UseBooks(books => books.Property<int>("Year"));

            var result = await Evolutions();

            Assert.Equal(0, result.Status);
            Assert.Contains("warning LUDO6040: The column Books.Year is missing.", result.Errors);
        }

        [Fact]
        public async Task A_model_with_no_scripts_is_reported()
        {
            UseBooks();

            Assert.Contains("The table Books is missing.", await Gaps());
        }

        [Fact]
        public async Task Nothing_is_reported_when_evolutions_are_turned_off()
        {
            UseBooks();

            Assert.Equal("", (await Evolutions("check", "--evolutions.enabled=false")).Errors);
        }

        [Fact]
        public async Task A_table_that_only_a_deleted_script_made_is_reported()
        {
            Write(1, Notes);
            await StartWithBook();
            foreach (var file in Directory.GetFiles(Files.PathOf("db/evolutions"), "2.*"))
                File.Delete(file);

            Assert.Contains("The table Books is missing.", await Gaps());
        }

        [Fact]
        public async Task A_draft_of_the_first_release_that_was_edited_by_hand_raises_no_warning()
        {
            Write(
                1,
                "-- !Ups\nCREATE TABLE \"Books\" (\"Id\" INTEGER NOT NULL CONSTRAINT \"PK_Books\" PRIMARY KEY AUTOINCREMENT, \"Title\" varchar(99));"
            );
            UseBooks();

            Assert.Equal("", await Gaps());
        }

        // These are as the first release wrote them, after a property had been removed and two added.
        [Fact]
        public async Task Drafts_of_the_first_release_raise_no_warning_and_are_carried_on()
        {
            Write(
                1,
                """
                -- !Ups

                CREATE TABLE "Books" (
                    "Id" INTEGER NOT NULL CONSTRAINT "PK_Books" PRIMARY KEY AUTOINCREMENT,
                    "Note" TEXT NULL
                );

                -- !Downs

                DROP TABLE "Books";
                """
            );
            Write(
                2,
                """
                -- The model has no column Books.Note. It is left alone: rename or drop it by hand if that is what you mean.
                -- !Ups

                ALTER TABLE "Books" ADD "Title" TEXT NOT NULL DEFAULT '';

                ALTER TABLE "Books" ADD "SequelId" INTEGER NULL REFERENCES "Books" ("Id");

                CREATE INDEX "IX_Books_SequelId" ON "Books" ("SequelId");

                -- !Downs

                DROP INDEX "IX_Books_SequelId";
                ALTER TABLE "Books" DROP COLUMN "SequelId";
                ALTER TABLE "Books" DROP COLUMN "Title";
                """
            );
            void UseSequel(DeleteBehavior onDelete) =>
                UseBooks(books =>
                    books
                        .HasOne("Books", null)
                        .WithMany()
                        .HasForeignKey(books.Property<int?>("SequelId").Metadata.Name)
                        .OnDelete(onDelete)
                );
            UseSequel(DeleteBehavior.ClientSetNull);
            Assert.Equal("", await Gaps());

            UseSequel(DeleteBehavior.SetNull);
            await Evolve();

            Assert.Contains("SequelId Books Id SET NULL", Catalog());
            await Succeeds("rollback", "--to", "0", "--downs");
            Assert.Equal("", Tables());
        }
    }

    public sealed class OnPostgres(PostgresServer server) : ModelCheckTests(server)
    {
        protected override string HandWritten =>
            """
                CREATE TYPE mood AS ENUM ('glad', 'sad');
                CREATE SEQUENCE public.authors_id_seq;
                CREATE TABLE public.Authors (ID bigint NOT NULL, Name varchar(50), key text, feels mood DEFAULT 'glad'::mood);
                ALTER TABLE ONLY public.authors ALTER COLUMN id SET DEFAULT nextval('public.authors_id_seq'::regclass);
                ALTER TABLE ONLY public.authors ADD CONSTRAINT authors_pkey PRIMARY KEY (id);
                DO $body$ BEGIN
                  IF NOT EXISTS (SELECT FROM pg_attribute WHERE attname = 'email') THEN
                    ALTER TABLE authors ADD COLUMN email text;
                  END IF;
                END $body$;
                CREATE UNIQUE INDEX ON authors (lower(email));
                CREATE TABLE IF NOT EXISTS old_books (id serial PRIMARY KEY, author_id int REFERENCES authors, name text, tags text[] DEFAULT ARRAY['a', 'b']);
                ALTER TABLE old_books RENAME TO books;
                ALTER TABLE books RENAME name TO title;
                ALTER TABLE books ADD price numeric(8, 2) DEFAULT 0, ADD COLUMN IF NOT EXISTS in_print bool, ADD added timestamptz DEFAULT now();
                CREATE FUNCTION cheap() RETURNS TABLE (id int) AS $$ SELECT id FROM books WHERE price < 5 $$ LANGUAGE sql;
                """;
    }

    public sealed class OnMySql(MariaDbServer server) : ModelCheckTests(server)
    {
        protected override string HandWritten =>
            """
                CREATE TABLE `authors` (
                  `id` bigint(20) NOT NULL AUTO_INCREMENT,
                  `name` varchar(50) CHARACTER SET utf8mb4 DEFAULT NULL COMMENT 'As printed',
                  `email` varchar(255),
                  PRIMARY KEY (`id`), UNIQUE KEY `uq_email` (`email`(100)), FULLTEXT KEY words (name)
                ) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4;
                CREATE TABLE old_books (
                  id int unsigned AUTO_INCREMENT PRIMARY KEY, author_id bigint, name text,
                  KEY by_author (author_id), CONSTRAINT fk_author FOREIGN KEY (author_id) REFERENCES authors (id)
                );
                RENAME TABLE old_books TO books;
                ALTER TABLE books CHANGE name title mediumtext AFTER id, ADD (price decimal(8, 2) DEFAULT 0, in_print tinyint(1));
                ALTER TABLE books ADD added timestamp NOT NULL DEFAULT CURRENT_TIMESTAMP ON UPDATE CURRENT_TIMESTAMP;
                """;
    }
}

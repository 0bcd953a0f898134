using System.Text;
using Microsoft.Extensions.DependencyInjection;

namespace Ludo.Data.Tests;

public abstract class RequestTests(IDatabaseServer? server) : Site(server)
{
    [Fact]
    public async Task A_transaction_spans_every_context_and_is_committed_before_the_result_is_sent()
    {
        await using var app = await StartWithModel();

        Assert.Equal("200 1", $"{await app.Send("POST", "/authors?name=Ada")}");
        Assert.Equal("200 2", $"{await app.Send("POST", "/authors?name=Bo&then=look")}");
        Assert.Equal(500, (await app.Send("POST", "/authors?name=Cy&then=throw")).Status);
        Assert.Equal(500, (await app.Send("POST", "/authors?name=Di&then=error")).Status);
        Assert.Equal("200 2 2", $"{await app.Get("/authors/count")}");
    }

    [Fact]
    public async Task Each_run_of_a_suspended_action_has_its_own_transaction()
    {
        await using var app = await StartWithModel();

        Assert.Equal(500, (await app.Send("POST", "/authors/twice")).Status);
        Assert.Equal("first", Query("""SELECT "Name" FROM "Authors" """));
    }

    [Fact]
    public async Task Plain_SQL_can_join_the_transaction()
    {
        await using var app = await StartWithModel();
        await app.Send("POST", "/authors?name=first");

        await app.Send("POST", "/authors/rename?name=abc&fail=true");
        Assert.Equal("first", Query("""SELECT "Name" FROM "Authors" """));
        await app.Send("POST", "/authors/rename?name=abc&fail=false");
        Assert.Equal("3", Query("""SELECT "Name" FROM "Authors" """));
    }

    [Fact]
    public async Task Success_is_never_reported_for_work_that_the_database_dropped()
    {
        await using var app = await StartWithModel();
        var reply = await app.Send("POST", "/authors/swallow");

        Assert.Equal(
            IsPostgres ? (500, "") : (200, "kept"),
            (reply.Status, Query("""SELECT "Name" FROM "Authors" """))
        );
    }

    [Fact]
    public async Task Many_writers_at_once_all_succeed()
    {
        await using var app = await StartWithModel();
        var replies = await Task.WhenAll(
            Enumerable.Range(0, 101).Select(number => app.Send("POST", $"/authors?name={number}"))
        );

        Assert.All(replies, reply => Assert.Equal(200, reply.Status));
        Assert.Equal("101", Query("""SELECT count(*) FROM "Authors" """));
    }

    [Fact]
    public async Task Rows_come_in_pages_for_any_page_number()
    {
        await using var app = await StartWithModel();
        Assert.Equal(" 1/1 of 0 False False", (await app.Get("/authors")).Body);
        var names = string.Join(", ", Enumerable.Range(0, 101).Select(number => $"('{number}')"));
        Query($"""INSERT INTO "Authors" ("Name") VALUES {names}""");

        Assert.Matches(@"^\d+,\d+ 1/51 of 101 False True$", (await app.Get("/authors?page=-3")).Body);
        Assert.Matches(@"^\d+ 51/51 of 101 True False$", (await app.Get("/authors?page=51")).Body);
        Assert.Equal(" 2147483647/51 of 101 True False", (await app.Get("/authors?page=2147483647")).Body);
    }

    [Fact]
    public async Task A_thousand_suspended_requests_that_each_query_run_on_ten_connections()
    {
        var (waiting, everyone) = (0, new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously));
        Task Arrive()
        {
            if (Interlocked.Increment(ref waiting) == 1000)
                everyone.SetResult();
            return everyone.Task;
        }

        await Succeeds("new");
        await using var app = await Start(
            Library,
            LudoMode.Test,
            services => services.AddSingleton<Func<Task>>(Arrive),
            "--db.pool.maxSize=10",
            "--db.pool.timeout=60s"
        );
        var replies = await Task.WhenAll(Enumerable.Range(0, 1000).Select(_ => app.Get("/authors/wait")));

        Assert.All(replies, reply => Assert.Equal("200 0", $"{reply}"));
        if (!IsPostgres)
            return;
        Assert.Equal(
            "True",
            Query(
                "SELECT count(*) BETWEEN 1 AND 10 FROM pg_stat_activity WHERE datname = current_database() AND pid <> pg_backend_pid() AND usename = 'ludo'"
            )
        );
    }

    [Fact]
    public async Task Fixtures_refer_to_earlier_entries_and_files()
    {
        CopyFixtures();
        Files["conf/title.txt"] = "From a file";
        Files["test/more.yml"] =
            "models.Author (cy):\r\n\u00A0 id: 50\r\n  name: Cy\r\n  mentor: bo\r\n"
            + "book(two):\r\n  title: <<< {conf/title.txt}\r\n  author: cy\r\n  readingTime: 1.2:30:00\r\n  tags: red";
        const string Initial = "--fixtures.initial=authors.yml,books.yml,more.yml";
        await using var app = await StartWithModel(Initial);

        Assert.Equal(
            "Notes: a start|12.50|HardBack|True|2024-01-31T14:30:00|en,no|1 Ada|London||Blue,Red\nFrom a file|0.00|Paperback|False|||50 Cy||Bo|Red",
            (await app.Get("/books")).Body
        );
        await app.Send("POST", "/authors?name=Di");
        Assert.Equal("1,2,50,51", Query("""SELECT "Id" FROM "Authors" ORDER BY 1"""));
    }

    [Fact]
    public async Task A_fixture_can_merge_the_values_of_others()
    {
        CopyFixtures();
        Files["conf/more.yml"] = """
            Book(a): &base
              title: First
              author: ada
              in_print: true
            Book(b): &cheap
              <<: *base
              Title: Second
              price: 2
            Book(c): &last
              <<: [{ inPrint: false }, *cheap, *base, *last]
            """;
        await using var app = await StartWithModel("--fixtures.initial=authors.yml,more.yml");

        var books = (await app.Get("/books")).Body.Split('\n').Select(line => string.Join(' ', line.Split('|')[..4]));

        Assert.Equal(["First 0.00 Paperback True", "Second 2.00 Paperback True", "Second 2.00 Paperback False"], books);
    }

    [Fact]
    public async Task An_actions_own_isolation_level_counts_and_it_is_run_again_until_no_update_is_lost()
    {
        await using var app = await StartWithModel();
        await app.Send("POST", "/authors?name=0");

        var replies = await Task.WhenAll(Enumerable.Range(0, 64).Select(_ => app.Send("POST", "/counter")));

        Assert.All(replies, reply => Assert.Equal(200, reply.Status));
        Assert.Equal("64", Query("""SELECT "Name" FROM "Authors" """));
    }

    [Fact]
    public async Task Initial_fixtures_are_loaded_once()
    {
        CopyFixtures();
        const string Initial = "--fixtures.initial=authors.yml";
        await (await StartWithModel(Initial)).DisposeAsync();

        await using var app = await Start(LudoMode.Test, Initial);

        Assert.Equal("1,2", Query("""SELECT "Id" FROM "Authors" ORDER BY 1"""));
    }

    [Fact]
    public async Task DeleteAll_empties_the_tables_restarts_their_keys_and_keeps_the_history()
    {
        CopyFixtures();
        await using var app = await StartWithModel("--fixtures.initial=authors.yml,books.yml");

        Assert.Equal("1", (await app.Send("POST", "/fixtures/reset")).Body);
        Assert.Equal(("", "1 applied"), ((await app.Get("/books")).Body, Revisions()));
    }

    [Fact]
    public async Task DeleteAll_is_an_error_in_prod()
    {
        await using var prod = await Start(LudoMode.Prod);

        Assert.Contains("LUDO6032: DeleteAll does not empty", (await prod.Send("POST", "/fixtures/reset")).Body);
    }

    [Fact]
    public async Task An_error_in_a_fixture_is_named_at_its_line_and_nothing_is_loaded()
    {
        CopyFixtures();
        await using var app = await StartWithModel();
        (string Yaml, string Expected)[] mistakes =
        [
            ("Auhtor(x):", "(1,1): error LUDO6031: No DbContext has a model 'Auhtor'. Did you mean 'Author'?"),
            ("Author:", "(1,1): error LUDO6031: An entry starts with"),
            (
                "Author(x):\n  nmae: X",
                "(2,3): error LUDO6031: Author has no stored property 'nmae'. Did you mean 'Name'?"
            ),
            (
                "Book(x):\n  author: adda",
                "(2,11): error LUDO6031: No Author above has the label 'adda'. Did you mean 'ada'?"
            ),
            ("Author(ada):\n  name: X", "(1,1): error LUDO6031: There is a Author(ada) already"),
            ("Tag(x):\n  name: X\nTag(x):\n  name: Y", "(3,1): error LUDO6031"),
            ("Book(x):\n  price: 1,50", "(2,10): error LUDO6031: '1,50' does not fit Price"),
            ("Book(x):\n  published: 01/02/2024", "(2,14): error LUDO6031: '01/02/2024' does not fit Published"),
            (
                "Book(x):\n  readingTime: 90",
                "'90' does not fit ReadingTime, whose type is TimeSpan. Write it like 1:30:00"
            ),
            ("Book(x):\n  readingTime: 25:00:00", "'25:00:00' does not fit ReadingTime"),
            ("Book(x):\n  cover: 7", "Write one of: Paperback, HardBack."),
            ("Book(x):\n  inPrint:", "InPrint cannot be null"),
            ("Book(x):\n\ttitle: a: b", "error LUDO6031: This is not valid YAML"),
            ("Book(x): [a", "error LUDO6031: This is not valid YAML"),
            ("Book(x): " + new string('[', 100) + new string(']', 100), "nested more than 32 deep"),
            (
                "Tag(x): &a [*a]\n? *a\n: 1",
                "(2,3): error LUDO6031: This is not valid YAML. A key is a list, a map or an alias"
            ),
            ("Tag(x):\n  <<: red", "(2,3): error LUDO6031: '<<' takes the alias of an entry"),
            ("Tag(x): &a\n  name: *a", "Name takes one value"),
            ("Author(x):\n  name: Ada", "(1,1): error LUDO6032: The database 'default'"),
        ];
        foreach (var (yaml, expected) in mistakes)
        {
            Files["conf/bad.yml"] = yaml;
            var message = (await app.Send("POST", "/fixtures?files=authors.yml&files=bad.yml")).Body;
            Assert.True(
                message.StartsWith("conf/bad.yml(", StringComparison.Ordinal)
                    && message.Contains(expected, StringComparison.Ordinal),
                $"{yaml}\n{message}"
            );
        }

        Assert.EndsWith("Did you mean 'books.yml'?", (await app.Send("POST", "/fixtures?files=book.yml")).Body);
        Assert.Equal("200 0 0", $"{await app.Get("/authors/count")}");
    }

    [Fact]
    public async Task A_file_of_fixtures_reads_alike_however_it_was_saved()
    {
        const string Yaml =
            "Author(a0):\n  name: Zoë 0\nBook(b0):\n  title: |-\n    x\n    \ty\n  author: a0\n  languages:\n    - en\n";
        byte[][] saved =
        [
            [.. Encoding.UTF8.Preamble, .. Encoding.UTF8.GetBytes(Numbered(1).ReplaceLineEndings("\r\n"))],
            Encoding.Unicode.GetBytes(Numbered(2).TrimEnd()),
            Encoding.UTF8.GetBytes(Numbered(3).Replace("\n  name", "\n\tname").Replace("\n    - ", "\n\t- ")),
            Encoding.UTF8.GetBytes(
                Numbered(4).Replace("):", "): ").Replace("Zoë ", "Zoë_").Replace(' ', '\u00A0').Replace('_', ' ')
            ),
            Encoding.Latin1.GetBytes(Numbered(5)),
        ];
        await using var app = await StartWithModel();
        foreach (var (index, bytes) in saved.Index())
        {
            File.WriteAllBytes(Files.PathOf($"{index}.yml"), bytes);
            Assert.Equal("loaded", (await app.Send("POST", $"/fixtures?files={index}.yml")).Body);
        }

        Assert.Equal("Zoë 1,Zoë 2,Zoë 3,Zoë 4,Zoë 5", Query("""SELECT "Name" FROM "Authors" ORDER BY 1"""));
        Assert.Equal("x\n\ty", Query("""SELECT DISTINCT "Title" FROM "Books" """));
        Assert.Contains(
            "4.yml(2,1): warning LUDO6015",
            Assert.Single(app.Log.All, line => line.Contains("LUDO6015", StringComparison.Ordinal))
        );

        static string Numbered(int n) => Yaml.Replace('0', (char)('0' + n));
    }

    public sealed class OnSqlite() : RequestTests(null);

    public sealed class OnMySql(MariaDbServer server) : RequestTests(server);

    public sealed class OnPostgres(PostgresServer server) : RequestTests(server);
}

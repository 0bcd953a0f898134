using System.Diagnostics;
using Ludo.Extensibility;
using Microsoft.Extensions.DependencyInjection;

namespace Ludo.Data.Tests;

public abstract class QueryObserverTests(IDatabaseServer? server) : Site(server)
{
    private static readonly Lazy<CompiledApp> Counting = new(() =>
    {
        var files = LibraryFiles();
        files["conf/routes"] = "* /{action} Counts.{action}";
        files["app/Counts.cs"] = """
            using Microsoft.EntityFrameworkCore;

            public sealed class Counts(LibraryDb db) : Controller
            {
                public async Task<IResult> Add(string name)
                {
                    db.Authors.Add(new Author { Name = name });
                    return Json(await db.SaveChangesAsync());
                }

                public async Task<IResult> OneByOne()
                {
                    Dictionary<string, int> counts = [];
                    foreach (var author in await db.Authors.ToListAsync())
                        counts[author.Name] = await db.Books.CountAsync(book => book.Author == author);
                    return Json(counts);
                }

                [Transactional]
                public async Task<IResult> AtOnce()
                {
                    var counts = await db.Authors
                        .Select(author => new { author.Name, Books = db.Books.Count(book => book.Author == author) })
                        .ToListAsync();
                    return Json(counts);
                }

                public async Task<IResult> Paged() => Json(await db.Authors.OrderBy(author => author.Id).ToPage(1, 1));
            }
            """;
        return files.Compile();
    });

    protected override CompiledApp App => Counting.Value;

    [Fact]
    public async Task An_observer_is_told_of_each_query_with_the_action_that_awaited_it()
    {
        var observer = new ActionObserver();
        await Succeeds("new");
        await using var app = await Start(App, LudoMode.Test, all => all.AddSingleton<IQueryObserver>(observer));

        foreach (var path in new[] { "/add?name=Ada", "/add?name=Bo", "/oneByOne", "/atOnce", "/paged" })
            Assert.Equal(200, (await app.Send("POST", path)).Status);

        Assert.Equal(
            ["Add", "Add", "OneByOne", "OneByOne", "OneByOne", "AtOnce", "Paged", "Paged"],
            observer.Queries.Select(query => query.Source)
        );
        Assert.Contains("INSERT INTO", observer.Queries[0].Sql, StringComparison.Ordinal);
        Assert.DoesNotContain("Ada", observer.Queries[0].Sql, StringComparison.Ordinal);
    }

    public sealed class OnSqlite() : QueryObserverTests(null);

    public sealed class OnMySql(MariaDbServer server) : QueryObserverTests(server);

    public sealed class OnPostgres(PostgresServer server) : QueryObserverTests(server);

    private sealed class ActionObserver : IQueryObserver
    {
        public List<ExecutedQuery> Queries { get; } = [];

        // An async action runs in a nested class with a name such as <Add>d__1.
        public string? FindSource() =>
            new StackTrace()
                .GetFrames()
                .Select(frame => frame.GetMethod()?.DeclaringType)
                .FirstOrDefault(type => type?.DeclaringType?.Name == "Counts")
                ?.Name.Split('<', '>')[1];

        public void Record(ExecutedQuery query) => Queries.Add(query);
    }
}

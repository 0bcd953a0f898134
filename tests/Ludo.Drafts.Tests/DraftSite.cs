using System.Collections.Concurrent;
using System.Text.RegularExpressions;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Metadata.Builders;
using Microsoft.Extensions.DependencyInjection;

namespace Ludo.Data.Tests;

/// <summary>The base of a suite whose application has whatever model a test gives it, without compiling again.</summary>
public abstract class DraftSite(IDatabaseServer? server) : Site(server)
{
    private const string Context = """
        using System.Collections.Concurrent;
        using Microsoft.EntityFrameworkCore;
        using Microsoft.EntityFrameworkCore.Infrastructure;

        public sealed class Db(DbContextOptions<Db> options, LudoEnvironment environment) : DbContext(options)
        {
            private static readonly ConcurrentDictionary<string, Action<ModelBuilder, DbContext>> ByFolder = new();

            public static object Models() => ByFolder;

            public Action<ModelBuilder, DbContext> Build => ByFolder[environment.RootPath];

            protected override void OnConfiguring(DbContextOptionsBuilder options) =>
                options.ReplaceService<IModelCacheKeyFactory, CacheKeys>();

            protected override void OnModelCreating(ModelBuilder model) => Build(model, this);
        }

        public sealed class CacheKeys : IModelCacheKeyFactory
        {
            public object Create(DbContext context, bool designTime) => (((Db)context).Build, designTime);
        }
        """;

    private static readonly Lazy<CompiledApp> Compiled = new(() =>
        new AppFiles { ["conf/routes"] = "", ["app/Db.cs"] = Context }.Compile()
    );

    protected override CompiledApp App => Compiled.Value;

    private static ConcurrentDictionary<string, Action<ModelBuilder, DbContext>> Models =>
        Compiled.Value.Invoke<ConcurrentDictionary<string, Action<ModelBuilder, DbContext>>>("Db", "Models");

    /// <summary>An entity with a generated key, <c>Id</c>.</summary>
    protected static EntityTypeBuilder Entity(ModelBuilder model, string table)
    {
        var entity = model.SharedTypeEntity<Dictionary<string, object>>(table);
        entity.Property<int>("Id");
        return entity;
    }

    // EF Core caches a model by its delegate, so each call makes a new one.
    protected void UseModel(Action<ModelBuilder, DbContext> build) =>
        Models[Files.Root] = (model, context) => build(model, context);

    protected void UseModel(Action<ModelBuilder> build) => UseModel((model, _) => build(model));

    /// <summary>A model with just the table <c>Books</c>, which has <c>Id</c> and a required <c>Title</c>.</summary>
    protected void UseBooks(Action<EntityTypeBuilder>? more = null, string title = "Title") =>
        UseModel(model =>
        {
            var books = Entity(model, "Books");
            books.Property<string>(title).HasMaxLength(100).IsRequired();
            more?.Invoke(books);
        });

    /// <summary>Drafts and applies <see cref="UseBooks"/> as script 1, and inserts the book Emma.</summary>
    protected async Task StartWithBook(Action<EntityTypeBuilder>? more = null)
    {
        UseBooks(more);
        await Evolve();
        Query("""INSERT INTO "Books" ("Title") VALUES ('Emma')""");
    }

    /// <summary>Drafts the next script and applies it, and gives the output of the draft.</summary>
    protected async Task<string> Evolve(params string[] flags)
    {
        var output = await Succeeds(["new", .. flags]);
        await Succeeds("apply");
        return output;
    }

    /// <summary>A draft for this suite's database.</summary>
    protected string Script(int number) => Files[$"db/evolutions/{number}.{DialectName}.sql"];

    protected string Ups(int number) => Script(number).Split("-- !Ups")[1].Split("-- !Downs")[0];

    /// <summary>Writes a script for every dialect. Its double quotes are backticks on MySQL.</summary>
    protected void WriteByHand(int number, string ups, string downs = "")
    {
        var script = $"-- !Ups\n{ups}\n-- !Downs\n{downs}\n";
        Files[$"db/evolutions/{number}.sqlite.sql"] = script;
        Files[$"db/evolutions/{number}.postgres.sql"] = script;
        Files[$"db/evolutions/{number}.mysql.sql"] = script.Replace('"', '`');
    }

    /// <summary>The warnings of <c>evolutions check</c> about the model.</summary>
    protected async Task<string> Gaps()
    {
        var result = await Evolutions("check");
        Assert.True(
            result.Status == 0 && !result.Output.Contains("not compared", StringComparison.Ordinal),
            result.ToString()
        );
        return string.Join(
            '\n',
            result.Errors.Split('\n').Where(line => line.Contains("LUDO6040", StringComparison.Ordinal))
        );
    }

    protected async Task AssertNothingToDraft()
    {
        var written = Regex.Matches(await Succeeds("new"), @"Wrote (\S+\.sql)");
        Assert.True(written.Count == 0, string.Concat(written.Select(match => Files[match.Groups[1].Value])));
    }

    /// <summary>Starts the application, and uses its context.</summary>
    protected async Task<T> WithContext<T>(Func<DbContext, T> use)
    {
        await using var app = await Start(LudoMode.Test);
        using var scope = app.Host.Services.CreateScope();
        return use((DbContext)scope.ServiceProvider.GetRequiredService(App.Assembly.GetType("Db")!));
    }

    /// <summary>The schema as the database itself reports it.</summary>
    protected string Catalog(bool withDefaults = true)
    {
        using var connection = Connect();
        return LiveCatalog.Read(connection, DialectName, withDefaults);
    }
}

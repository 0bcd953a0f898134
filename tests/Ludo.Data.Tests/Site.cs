using System.Data.Common;
using System.Globalization;
using System.Net;
using System.Text.RegularExpressions;
using Ludo.Data.Dialects;
using Ludo.MySql;
using Ludo.Postgres;
using Microsoft.Data.Sqlite;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using MySqlConnector;
using Npgsql;

[assembly: AssemblyFixture(typeof(MariaDbServer))]
[assembly: AssemblyFixture(typeof(PostgresServer))]

namespace Ludo.Data.Tests;

/// <summary>
/// The base of a suite that runs on each database. Each test has the Library application, with a folder and a database
/// of its own.
/// </summary>
/// <param name="server">Null for SQLite.</param>
public abstract class Site(IDatabaseServer? server) : IAsyncLifetime, IDisposable
{
    protected const string Notes = "-- !Ups\nCREATE TABLE note (body text);\n-- !Downs\nDROP TABLE note;\n";

    private static readonly Lazy<CompiledApp> Compiled = new(() => LibraryFiles().Compile());

    private static readonly LudoEnvironment TestEnvironment = new(".", LudoMode.Test, "test");

    internal static Dialect PostgresDialect { get; } = FindDialect(new PostgresModule());

    internal static Dialect MySqlDialect { get; } = FindDialect(new MySqlModule());

    protected static CompiledApp Library => Compiled.Value;

    /// <summary>The application that the tests start, and whose commands they run.</summary>
    protected virtual CompiledApp App => Library;

    protected ScratchFolder Files { get; } = new();

    protected bool IsSqlite => server is null;

    protected bool IsPostgres => server is PostgresServer;

    protected bool IsMySql => server is MariaDbServer;

    protected string DialectName =>
        server switch
        {
            PostgresServer => "postgres",
            MariaDbServer => "mysql",
            _ => "sqlite",
        };

    protected string Url { get; private set; } = "";

    protected virtual string FileScheme => "sqlite:";

    public async ValueTask InitializeAsync() =>
        Url = server is null ? FileScheme + Files.PathOf("data.db") : await server.NewDatabase();

    public virtual ValueTask DisposeAsync()
    {
        GC.SuppressFinalize(this);
        Dispose();
        return default;
    }

    public void Dispose()
    {
        GC.SuppressFinalize(this);
        if (Directory.Exists(Files.Root))
            Files.Dispose();
    }

    internal static NpgsqlConnectionStringBuilder PostgresOptions(params (string Key, string Value)[] settings) =>
        new(ConnectionString(PostgresDialect, settings));

    internal static MySqlConnectionStringBuilder MySqlOptions(params (string Key, string Value)[] settings) =>
        new(ConnectionString(MySqlDialect, settings));

    /// <summary>The Library's files, for a test to add to.</summary>
    protected static AppFiles LibraryFiles()
    {
        var files = new AppFiles { ["conf/routes"] = Repository.Read("tests/Library/conf/routes") };
        foreach (var path in Repository.Files("tests/Library/app", "*.cs"))
            files[path["tests/Library/".Length..]] = Repository.Read(path);
        files["app/Usings.cs"] = "global using Ludo.Data;";
        return files;
    }

    protected static Task<Reply> RunSql(RunningApp app, string sql) =>
        app.Send("POST", "/@db", new FormUrlEncodedContent([new("sql", sql)]));

    /// <summary>Presses a button on the page that offers the evolutions.</summary>
    protected static async Task<Reply> Press(RunningApp app, string label)
    {
        var page = (await app.Get("/")).Body;
        var button = Regex.Match(page, $"action=\"([^\"]*)\"><p><button>{label}");
        Assert.True(button.Success, page);
        return await app.Send("POST", WebUtility.HtmlDecode(button.Groups[1].Value));
    }

    protected void CopyFixtures()
    {
        foreach (var name in new[] { "conf/authors.yml", "conf/books.yml" })
            Files[name] = Repository.Read($"tests/Library/{name}");
    }

    protected void Write(int number, string script) => Files[$"db/evolutions/{number}.sql"] = script;

    protected Task<RunningApp> Start(LudoMode mode, params string[] settings) => Start(App, mode, _ => { }, settings);

    protected Task<RunningApp> Start(
        CompiledApp app,
        LudoMode mode,
        Action<IServiceCollection> adjust,
        params string[] settings
    ) =>
        app.Start(
            new StartOptions
            {
                Mode = mode,
                Args = [$"--db.url={Url}", .. settings],
                Adjust = builder =>
                    adjust(builder.Services.AddSingleton(new LudoEnvironment(Files.Root, mode, "test"))),
            }
        );

    /// <summary>Starts the application and stops it again, and gives its log.</summary>
    protected async Task<string> Boot(LudoMode mode, params string[] settings)
    {
        await using var app = await Start(mode, settings);
        return string.Join('\n', app.Log.All);
    }

    protected async Task<string> Refusal(LudoMode mode, params string[] settings) =>
        (await Assert.ThrowsAsync<LudoException>(() => Boot(mode, settings))).Message;

    protected Task<CommandResult> Evolutions(params string[] args) =>
        App.Command(Files.Root, LudoMode.Dev, ["evolutions", $"--db.url={Url}", .. args]);

    protected async Task<string> Succeeds(params string[] args)
    {
        var result = await Evolutions(args);
        Assert.True(result.Status == 0, result.ToString());
        return result.Output;
    }

    protected async Task<string> Fails(params string[] args)
    {
        var result = await Evolutions(args);
        Assert.True(result.Status == 1, result.ToString());
        return result.Errors;
    }

    /// <summary>Starts the application on the tables of its model.</summary>
    protected async Task<RunningApp> StartWithModel(params string[] settings)
    {
        await Succeeds("new");
        return await Start(LudoMode.Test, settings);
    }

    /// <summary>Runs SQL from outside the application, and gives the first column, joined by commas.</summary>
    protected string Query(string sql, string? file = null)
    {
        using var connection = Connect(file);
        return string.Join(',', connection.Query(sql, row => Convert.ToString(row[0], CultureInfo.InvariantCulture)));
    }

    /// <summary>Opens a connection from outside the application, which reads standard SQL on MySQL too.</summary>
    protected DbConnection Connect(string? file = null)
    {
        DbConnection connection = server switch
        {
            PostgresServer => new NpgsqlConnection(PostgresOptions(("db.url", Url)) + ";Pooling=false"),
            MariaDbServer => new MySqlConnection(MySqlOptions(("db.url", Url)) + ";Pooling=false"),
            _ => new SqliteConnection($"Data Source={file ?? Files.PathOf("data.db")};Pooling=False"),
        };
        connection.Open();
        if (IsMySql)
            connection.Execute("SET sql_mode = 'ANSI_QUOTES,PIPES_AS_CONCAT,STRICT_ALL_TABLES,NO_BACKSLASH_ESCAPES'");
        return connection;
    }

    protected string Tables()
    {
        var all = server switch
        {
            PostgresServer => "SELECT tablename FROM pg_tables WHERE schemaname = 'public'",
            MariaDbServer =>
                "SELECT table_name FROM information_schema.tables WHERE table_schema = database() AND table_type = 'BASE TABLE'",
            _ => "SELECT name FROM sqlite_master WHERE type = 'table' AND name NOT LIKE 'sqlite%'",
        };
        var names = Query(all).Split(',').Where(name => !name.EndsWith("evolutions", StringComparison.Ordinal));
        return string.Join(',', names.Order(StringComparer.Ordinal));
    }

    protected string Revisions() => Query("SELECT id || ' ' || state FROM ludo_evolutions ORDER BY id");

    private static string ConnectionString(Dialect dialect, (string Key, string Value)[] settings)
    {
        var config = new ConfigurationBuilder()
            .AddInMemoryCollection(settings.Select(setting => KeyValuePair.Create(setting.Key, (string?)setting.Value)))
            .Build();
        return dialect
            .CreateDatabase(DatabaseSettings.Read(config, TestEnvironment, [dialect]).Single())
            .ConnectionString;
    }

    private static Dialect FindDialect(Module module)
    {
        var services = new ServiceCollection();
        module.ConfigureServices(services, TestEnvironment, new ConfigurationBuilder().Build());
        using var provider = services.BuildServiceProvider();
        return provider.GetRequiredService<Dialect>();
    }
}

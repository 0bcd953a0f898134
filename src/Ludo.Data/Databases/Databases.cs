using System.Data.Common;
using Ludo.Data.Dialects;
using Microsoft.Extensions.Configuration;

namespace Ludo.Data;

/// <summary>The databases that the conf sets up, each created by the dialect that recognizes its URL.</summary>
internal sealed class Databases : IDatabases, IDisposable
{
    public const string Default = ScriptFiles.DefaultDatabase;

    private readonly IConfiguration config;
    private readonly LudoEnvironment environment;
    private readonly List<Database> all = [];

    public Databases(IConfiguration config, LudoEnvironment environment, IEnumerable<Dialect> dialects)
    {
        this.config = config;
        this.environment = environment;
        Dialects = [.. dialects];
        try
        {
            foreach (var settings in DatabaseSettings.Read(config, environment, Dialects))
                all.Add(Create(settings));
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public IReadOnlyList<Database> All => all;

    /// <summary>The dialects that modules have registered.</summary>
    public IReadOnlyList<Dialect> Dialects { get; }

    public IReadOnlyList<string> Names => all.ConvertAll(database => database.Name);

    public Database this[string name] => Find(name) ?? throw NotConfigured(name, "");

    public Database? Find(string name) =>
        all.Find(database => database.Name.Equals(name, StringComparison.OrdinalIgnoreCase));

    /// <param name="name">The name that no database has.</param>
    /// <param name="neededBy">The end of the sentence, such as ", which ShopDb needs".</param>
    public LudoException NotConfigured(string name, string neededBy)
    {
        var key = name == Default ? "db" : $"db.{name}";
        var fix = Suggestions.DidYouMean(
            name,
            Names,
            $"Add {key}=fs (a SQLite file), {key}=mem or {key}.url=... to conf/application.conf."
        );
        return new LudoException(DataDiagnostics.NoDatabase, $"The conf sets up no database '{name}'{neededBy}. {fix}");
    }

    public async ValueTask<DbConnection> Open(string name = Default, CancellationToken cancellationToken = default) =>
        await this[name].OpenPooled(cancellationToken);

    public Database CreatePrivate(string name, string url) =>
        Create(new DatabaseSettings(name.ToLowerInvariant(), url, urlKey: null, config, environment));

    public void Dispose()
    {
        foreach (var database in all)
            database.Dispose();
        all.Clear();
    }

    private Database Create(DatabaseSettings settings)
    {
        var dialect = Dialects.FirstOrDefault(dialect => dialect.Recognizes(settings.Url))
            ?? throw settings.Invalid(MissingDialects.Advice(settings.Url));
        var database = dialect.CreateDatabase(settings);
        if (database.IsTemporary || !settings.NeedsTemporaryDatabase)
            return database;

        // A test must never run on the real database because its dialect ignored the request.
        database.Dispose();
        throw settings.Invalid($"The dialect '{dialect.Name}' cannot create a database for a test. Set %test.db=mem.");
    }
}

using System.Data.Common;
using Ludo.Data.Dialects;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.DependencyInjection;

namespace Ludo.Data;

/// <summary>One database's model and scripts in any dialect. Each is read once, and nothing is changed.</summary>
internal sealed class DraftSession(IServiceProvider services, Database database) : IDisposable
{
    private readonly IServiceScope scope = services.CreateScope();
    private readonly ScriptLoader loader = services.GetRequiredService<ScriptLoader>();
    private readonly List<DbContext> ownedContexts = [];
    private readonly Dictionary<Dialect, ModelSchema> models = [];
    private readonly Dictionary<Dialect, ScriptedSchema> schemas = [];
    private LiveSchema? live;
    private bool hasTriedLive;
    private bool hasBadModel;

    public Database Database => database;

    /// <summary>Every dialect that the application has, the database's own first.</summary>
    public List<Dialect> Dialects =>
        [
            .. services
                .GetRequiredService<Databases>()
                .Dialects.OrderByDescending(dialect => dialect == database.Dialect),
        ];

    /// <summary>The application's files for this database, as they are now.</summary>
    public List<ScriptFile> Files => loader.FindApplicationFiles().Of(database.Name);

    /// <summary>Why the database could not be asked about what the scripts do not show, if it could not.</summary>
    public LudoException? Unreachable { get; private set; }

    /// <exception cref="LudoException">EF Core rejects the model.</exception>
    public ModelSchema ModelIn(Dialect dialect)
    {
        if (!models.ContainsKey(dialect))
            models[dialect] = ReadModel(dialect);
        return models[dialect];
    }

    public ScriptedSchema ScriptsIn(Dialect dialect)
    {
        if (schemas.TryGetValue(dialect, out var known))
            return known;

        var scripted = new ScriptedSchema(dialect, loader.Load(database, dialect));
        var model = ModelIn(dialect).Schema;
        var showsAllTables = model.Tables.TrueForAll(table =>
            scripted.Schema.Find(table.Name) is { HasUnknownColumns: false }
        );
        if (!showsAllTables || scripted.Schema.IsIncomplete)
            ReadLive()?.Complete(scripted, model);
        return schemas[dialect] = scripted;
    }

    /// <summary>The schema that the modules' scripts make, without the application's.</summary>
    public ScriptedSchema ModulesIn(Dialect dialect) => new(dialect, loader.LoadModules(database, dialect));

    public Script ReadScript(ScriptFile file) =>
        Script.Read(File.ReadAllBytes(loader.FullPathOf(file.Path)), file.Path, SqlSyntax.Generic);

    public DraftSet Draft(IEnumerable<Dialect> dialects, DraftChoices choices) =>
        new([.. dialects.Select(dialect => new Draft(ScriptsIn(dialect), ModelIn(dialect), choices))]);

    /// <summary>Forgets the scripts, after a new one has been written.</summary>
    public void Refresh() => schemas.Clear();

    /// <summary>Whether the database is known to have applied one of the application's scripts.</summary>
    public bool HasRevisions() =>
        TryOpen([new ScriptSet(null, [])], session => session.ReadPlans()[0].Stored.Count > 0);

    public void Dispose()
    {
        ownedContexts.ForEach(context => context.Dispose());
        try
        {
            scope.Dispose();
        }
        catch (InvalidOperationException) when (hasBadModel)
        {
            // A pool resets a context by building its model again. That error has been reported.
        }
    }

    private ModelSchema ReadModel(Dialect dialect)
    {
        try
        {
            var classes = services.GetRequiredService<Contexts>().For(database);
            return new ModelSchema(dialect, [.. classes.Select(each => CreateContext(each, dialect))]);
        }
        catch (Exception failure) when (failure is not LudoException)
        {
            // It runs the application's constructors and OnModelCreating, which may throw anything.
            hasBadModel = true;
            throw new LudoException(
                DataDiagnostics.BadModel,
                $"The model of the {database} cannot be built for {dialect.Name}: {failure.Message}",
                innerException: failure
            );
        }
    }

    private DbContext CreateContext(ContextClass context, Dialect dialect)
    {
        if (dialect == database.Dialect)
            return context.Resolve(scope.ServiceProvider);
        ownedContexts.Add(context.CreateForDialect(dialect, scope.ServiceProvider));
        return ownedContexts[^1];
    }

    private LiveSchema? ReadLive()
    {
        if (hasTriedLive)
            return live;
        hasTriedLive = true;

        // A database that is ahead of the scripts has tables that no other will get.
        IReadOnlyList<ScriptSet> sets = Files.Count == 0 ? [new ScriptSet(null, [])] : TryLoadOwn();
        live = TryOpen(sets, session =>
            session.ReadPlans().Exists(plan => plan.HasDowns || plan.Unfinished is not null)
                ? null
                : new LiveSchema(database, session.Connection)
        );
        return live;
    }

    // The database's own dialect may be the one that has no scripts yet.
    private IReadOnlyList<ScriptSet> TryLoadOwn()
    {
        try
        {
            return loader.Load(database).Sets;
        }
        catch (LudoException failure) when (failure.Id == DataDiagnostics.Numbering)
        {
            return [new ScriptSet(null, [])];
        }
    }

    private T? TryOpen<T>(IReadOnlyList<ScriptSet> sets, Func<EvolutionSession, T> read)
    {
        if (database.IsTemporary || !database.MayExist || Unreachable is not null)
            return default;
        try
        {
            using var session = services
                .GetRequiredService<Evolutions>()
                .Open(new DatabaseScripts(database, sets), _ => { });
            return read(session);
        }
        catch (LudoException failure) when (failure.Id == DataDiagnostics.Unreachable)
        {
            Unreachable = failure;
        }
        catch (DbException failure)
        {
            Unreachable = new LudoException(DataDiagnostics.Unreachable, database.GetErrorMessage(failure));
        }

        return default;
    }
}

using System.Data.Common;
using Ludo.Data.Dialects;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Metadata;
using Microsoft.Extensions.Logging;

namespace Ludo.Data;

internal sealed partial class Fixtures(
    IServiceProvider scope,
    Databases databases,
    Contexts contexts,
    Transactions transactions,
    LudoEnvironment environment,
    ILoggerFactory logs
) : IFixtures
{
    private const string LockName = "ludo_fixtures";

    private readonly FixtureLabels labels = new();
    private readonly ILogger logger = logs.CreateLogger("Ludo.Data");

    public Task Load(string file, CancellationToken cancellationToken = default) => Load([file], cancellationToken);

    public Task Load(IEnumerable<string> files, CancellationToken cancellationToken = default) =>
        Load(files, onlyIfEmpty: false, cancellationToken);

    public Task<bool> LoadIfEmpty(IEnumerable<string> files, CancellationToken cancellationToken = default) =>
        Load(files, onlyIfEmpty: true, cancellationToken);

    public T Get<T>(string label)
        where T : class =>
        (T?)labels.Find(typeof(T), label)
        ?? throw new KeyNotFoundException(
            $"No {typeof(T).Name}({label}) has been loaded in this scope. "
                + Suggestions.DidYouMean(label, labels.Of(typeof(T)), "Load its file first.")
        );

    public async Task DeleteAll(string database = Databases.Default, CancellationToken cancellationToken = default)
    {
        var target = databases[database];
        if (environment.Mode == LudoMode.Prod && !target.IsTemporary)
        {
            throw new LudoException(
                DataDiagnostics.FixtureRejected,
                $"DeleteAll does not empty the {target} in prod mode. For initial data, use LoadIfEmpty."
            );
        }

        await transactions.Run(
            async () =>
            {
                var transaction = transactions.Current(database)!;
                var tables = Table.ReadTables(target, transaction.Connection!, transaction);
                tables.RemoveAll(table => table.IsFrameworkTable);
                await target.DeleteAllRows(transaction, tables, cancellationToken);
                await transactions.AfterCommit(() => target.RestartKeys(tables, cancellationToken), database);
            },
            database,
            cancellationToken
        );
        foreach (var context in contexts.For(target))
            context.Resolve(scope).ChangeTracker.Clear();
        labels.Clear();
    }

    private async Task<bool> Load(IEnumerable<string> files, bool onlyIfEmpty, CancellationToken cancellation)
    {
        var entries = files.SelectMany(name => FixtureFile.Find(environment.RootPath, name).Entries()).ToList();
        var models = entries.DistinctBy(entry => entry.Model).ToDictionary(entry => entry.Model, ModelOf);
        var touched = databases.All.Where(database => models.Values.Any(model => model.Database == database)).ToList();
        List<(string Label, object Entity)> added = [];

        Func<Task> work = async () =>
        {
            if (onlyIfEmpty)
            {
                foreach (var database in touched)
                    await database.Lock(transactions.Current(database.Name)!, LockName, cancellation);
                if (entries.DistinctBy(entry => entry.Model).Any(entry => HasRows(entry, models[entry.Model])))
                    return;
            }

            foreach (var entry in entries)
                added.Add((entry.Label, await Save(entry, models[entry.Model], cancellation)));
        };
        try
        {
            await RunInTransactions(touched, work, cancellation);
            foreach (var warning in entries.Select(entry => entry.File).Distinct().SelectMany(file => file.Warnings))
                LogWarning(logger, warning);
            return added.Count > 0;
        }
        catch
        {
            foreach (var (label, entity) in added)
                labels.Remove(label, entity);
            throw;
        }
    }

    private Task RunInTransactions(List<Database> targets, Func<Task> work, CancellationToken cancellation)
    {
        if (targets.Count == 0)
            return work();
        return transactions.Run(
            () => RunInTransactions(targets[..^1], work, cancellation),
            targets[^1].Name,
            cancellation
        );
    }

    private Model ModelOf(FixtureEntry entry)
    {
        var known = (
            from database in databases.All
            from context in contexts.For(database).Select(found => found.Resolve(scope))
            from type in context.Model.GetEntityTypes()
            where
                !type.IsOwned() && !type.HasSharedClrType && !type.ClrType.IsAbstract && type.GetTableName() is not null
            select new Model(database, context, type)
        )
            .DistinctBy(model => model.Type.ClrType)
            .ToList();
        var names = known.Select(model => model.Type.ClrType.Name);
        return known.FindAll(model =>
            model.Type.ClrType.Name.Equals(entry.Model, StringComparison.OrdinalIgnoreCase)
        ) switch
        {
            [var only] => only,
            [] => throw entry.File.Error(
                entry.Key,
                $"No DbContext has a model '{entry.Model}'. "
                    + Suggestions.DidYouMean(entry.Model, names, "Add a DbSet for it.")
            ),
            var several => throw entry.File.Error(
                entry.Key,
                $"'{entry.Model}' could be "
                    + string.Join(" or ", several.Select(model => model.Type.Name))
                    + ". Rename one."
            ),
        };
    }

    private bool HasRows(FixtureEntry entry, Model model)
    {
        try
        {
            var limit = model.Database.Dialect.LimitClause(1, offset: 0);
            using var command = transactions
                .Current(model.Database.Name)!
                .Command($"SELECT 1 FROM {model.Table} {limit}");
            return command.ExecuteScalar() is not null;
        }
        catch (DbException failure)
        {
            throw Rejected(
                entry,
                model,
                failure,
                "Write the evolution that makes its table: 'ludo evolutions new' drafts it."
            );
        }
    }

    [LoggerMessage(2, LogLevel.Warning, "{Line}")]
    private static partial void LogWarning(ILogger logger, string line);

    private static LudoException Rejected(FixtureEntry entry, Model model, Exception failure, string fix) =>
        entry.File.Error(
            entry.Key,
            $"The {model.Database} rejected {entry.Model}({entry.Label}): "
                + $"{model.Database.GetErrorMessage(failure)} Nothing was loaded. {fix}",
            DataDiagnostics.FixtureRejected
        );

    // One at a time, so that generated keys follow the file's order and a failure has a line.
    private async Task<object> Save(FixtureEntry entry, Model model, CancellationToken cancellation)
    {
        if (labels.Find(model.Type.GetRootType().ClrType, entry.Label) is not null)
        {
            throw entry.File.Error(
                entry.Key,
                $"There is a {entry.Model}({entry.Label}) already. Give this one another label."
            );
        }

        // Looking for changes in all the earlier entities at each one would take quadratic time.
        var tracker = model.Context.ChangeTracker;
        var detected = tracker.AutoDetectChangesEnabled;
        tracker.AutoDetectChangesEnabled = false;
        try
        {
            var (entity, given) = new FixtureBuilder(entry.File, labels).Add(model.Context, model.Type, entry.Values);
            await model.Context.SaveChangesAsync(cancellation);
            foreach (
                var key in given.Where(property =>
                    property.IsPrimaryKey() && property.ValueGenerated == ValueGenerated.OnAdd
                )
            )
            {
                if (key.ClrType.IsPrimitive)
                    await model.Database.SkipUsedKeys(
                        transactions.Current(model.Database.Name)!,
                        model.Table,
                        key.GetColumnName(),
                        cancellation
                    );
            }

            labels.Add(entry.Label, entity);
            return entity;
        }
        catch (Exception failure) when (failure is DbUpdateException or InvalidOperationException)
        {
            throw Rejected(entry, model, failure.InnerException ?? failure, "Correct the entry, or the schema.");
        }
        finally
        {
            tracker.AutoDetectChangesEnabled = detected;
        }
    }

    private sealed record Model(Database Database, DbContext Context, IEntityType Type)
    {
        public string Table => Database.Dialect.QuoteName(Type.GetSchema(), Type.GetTableName()!);
    }
}

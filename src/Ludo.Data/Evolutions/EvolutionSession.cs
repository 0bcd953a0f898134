using System.Data.Common;
using System.Diagnostics;
using Ludo.Data.Dialects;

namespace Ludo.Data;

/// <summary>A connection to one database that reads its state, and changes it under the evolutions lock.</summary>
/// <remarks>The methods that change the database take plans that were read after <see cref="Lock"/>.</remarks>
internal sealed class EvolutionSession : IDisposable
{
    private static readonly TimeSpan LockPollInterval = TimeSpan.FromMilliseconds(50);

    private readonly Database database;
    private readonly IReadOnlyList<ScriptSet> sets;
    private readonly TimeProvider time;
    private readonly Action<string> report;
    private readonly Dictionary<ScriptSet, History> histories = [];
    private IAsyncDisposable? heldLock;

    /// <param name="scripts">The database and its scripts.</param>
    /// <param name="time">The application's clock.</param>
    /// <param name="report">Receives a line for each thing that has been done.</param>
    public EvolutionSession(DatabaseScripts scripts, TimeProvider time, Action<string> report)
    {
        database = scripts.Database;
        sets = scripts.Sets;
        this.time = time;
        this.report = report;
        Connection = database.OpenUnpooled();
    }

    public DbConnection Connection { get; }

    public bool CanStartOver => database is { IsTemporary: true, ManagedFile: not null };

    /// <summary>The current plan of each set of scripts. It takes no lock and changes nothing.</summary>
    public List<Plan> ReadPlans() =>
        TranslateErrors(() =>
        {
            var tables = Table.ReadTables(database, Connection);
            return sets.Select(set => ReadPlan(set, tables)).ToList();
        });

    /// <summary>Waits until no other process is evolving the database. The lock is held until disposal.</summary>
    public void Lock()
    {
        var key = database.Settings.EvolutionsKey(DataSettings.LockTimeout);
        var timeout = database.Settings.Config.GetDuration(key, DataSettings.LockTimeout.Default);
        var started = Stopwatch.GetTimestamp();

        // A statement that waited would hold a snapshot, and an index that the lock's holder builds concurrently
        // would wait for that in turn. Polling holds none.
        for (var attempt = 0; !TryLock(); attempt++)
        {
            if (Stopwatch.GetElapsedTime(started) >= timeout)
            {
                throw new LudoException(
                    DataDiagnostics.Locked,
                    $"Another process is still evolving the {database}. Let it finish, or raise {key}."
                );
            }

            if (attempt == 0)
                report($"Waiting for another process that is evolving the {database}.");
            Thread.Sleep(LockPollInterval);
        }
    }

    /// <summary>Runs plans in order. All are validated before the first runs.</summary>
    public void Apply(IReadOnlyList<Plan> plans) =>
        TranslateErrors(() =>
        {
            foreach (var step in plans.SelectMany(plan => plan.Steps))
                StepRunner.Validate(step, database.Dialect);
            if (
                plans.Any(plan => plan.HasDowns)
                && database.ManagedFile?.BackUp(Connection, time.GetUtcNow()) is { } copy
            )
            {
                report($"Backed up the {database} to {copy}.");
            }

            foreach (var plan in plans)
                RunSteps(plan);
        });

    /// <summary>Runs the Downs of a set's last scripts, as the files have them. All must have been applied.</summary>
    public void Undo(ScriptSet set, int count) =>
        TranslateErrors(() =>
        {
            var runner = new StepRunner(database, Connection, HistoryOf(set));
            foreach (var (index, script) in set.Scripts.Index().TakeLast(count).Reverse())
            {
                var step = new Step(new Revision(index + 1, script.Ups, script.Downs), IsUp: false);
                StepRunner.Validate(step, database.Dialect);
                runner.Run([step]);
            }
        });

    /// <summary>Empties a temporary database and applies every script. If one fails, nothing changes.</summary>
    public void StartOver()
    {
        database.ManagedFile!.Rebuild(Connection, () => Apply(ReadPlans()));
        report($"The {database} was emptied and rebuilt, since its stored Downs did not undo the edited scripts.");
    }

    /// <summary>Records the plan as done, and runs none of it.</summary>
    public void MarkApplied(Plan plan) =>
        TranslateErrors(() =>
        {
            var history = PrepareHistory(plan);
            database.RunInTransaction(Connection, [], () =>
            {
                foreach (var step in plan.Steps)
                {
                    if (step.IsUp)
                        history.Add(step.Revision);
                    else
                        history.Remove(step.Revision.Number);
                }
            });
            report($"Marked the {plan.Target} as being at revision {plan.Scripts.Count}. No script was run.");
        });

    /// <summary>Stores edited scripts as the applied ones, and runs nothing. Newer ones stay pending.</summary>
    public void AcceptEdits(Plan plan) =>
        TranslateErrors(() =>
        {
            var history = PrepareHistory(plan);
            database.RunInTransaction(Connection, [], () =>
            {
                foreach (var revision in plan.Edited)
                    history.Replace(revision);
            });
            report($"The edited scripts now count as applied to the {database}. None was run.");
        });

    /// <summary>Ends the inconsistent state, once a person has finished the unfinished step or undone it.</summary>
    public void Resolve(Plan plan, bool wasUndone) =>
        TranslateErrors(() =>
        {
            var history = PrepareHistory(plan);
            var number = plan.Unfinished!.Number;
            var wasUps = plan.Unfinished.State == Revision.ApplyingUp;
            var isApplied = wasUps ? !wasUndone : wasUndone;

            // Whoever finishes a script by hand corrects its file too, so the stored copy is replaced as well.
            if (!isApplied)
                history.Remove(number);
            else if (wasUps)
                database.RunInTransaction(Connection, [], () => history.Replace(plan.UnfinishedStep!.Revision));
            else
                history.SetState(number, Revision.Applied);
            report($"Revision {number} of the {plan.Target} now counts as {(isApplied ? "applied" : "not applied")}.");
        });

    public void Dispose()
    {
        if (heldLock is not null)
            Task.Run(() => heldLock.DisposeAsync().AsTask()).GetAwaiter().GetResult();
        Connection.Dispose();
    }

    // Evolutions run while eager services are built, where nothing can be awaited.
    private bool TryLock()
    {
        heldLock ??= TranslateErrors(() =>
            Task.Run(() => database.TryLock(Connection, History.TableName)).GetAwaiter().GetResult()
        );
        return heldLock is not null;
    }

    private History HistoryOf(ScriptSet set)
    {
        if (!histories.ContainsKey(set))
            histories[set] = new History(database, Connection, set.Module, time);
        return histories[set];
    }

    private Plan ReadPlan(ScriptSet set, List<Table> tables)
    {
        var history = HistoryOf(set);
        var hasHistory = history.IsAmong(tables);
        List<Revision> stored = [];
        if (hasHistory)
            stored = history.Read();
        else if (set.Module is null)
            stored = PlayHistory.Read(database, Connection, tables, set.Scripts);

        var isEmpty = stored.Count == 0 && tables.TrueForAll(table => table.IsFrameworkTable);
        return new Plan(database, set, stored) { HasHistory = hasHistory, IsEmpty = isEmpty };
    }

    private void RunSteps(Plan plan)
    {
        var runner = new StepRunner(database, Connection, PrepareHistory(plan));
        if (plan.HasDowns)
            runner.CheckSyntax(plan.Steps);
        foreach (var batch in runner.GroupIntoBatches(plan.Steps))
        {
            runner.Run(batch);
            foreach (var step in batch)
            {
                report(
                    step.IsUp
                        ? $"Applied {step.Section.File} to the {database}."
                        : $"Undid revision {step.Revision.Number} of the {plan.Target}."
                );
            }
        }
    }

    // Records what needs no script to run: the table itself, Play's revisions, and Downs that were edited.
    private History PrepareHistory(Plan plan)
    {
        var history = HistoryOf(plan.Set);

        // Modules share a table, which an earlier plan may have created since this one was read.
        if (!plan.HasHistory && !history.IsAmong(Table.ReadTables(database, Connection)))
        {
            history.Create(plan.Stored);
            if (plan.Stored.Count > 0)
                report($"Took over {plan.Stored.Count} revisions from {PlayHistory.TableName} in the {database}.");
        }

        foreach (var revision in plan.EditedDowns)
            history.SetDowns(revision.Number, plan.Scripts[revision.Number - 1].Downs);
        return history;
    }

    private void TranslateErrors(Action work) =>
        TranslateErrors(() =>
        {
            work();
            return true;
        });

    // A script's failure is a LudoException already. These come from Ludo's own statements and files.
    private T TranslateErrors<T>(Func<T> work)
    {
        try
        {
            return work();
        }
        catch (Exception failure) when (failure is DbException or IOException or UnauthorizedAccessException)
        {
            throw new LudoException(
                DataDiagnostics.Unreachable,
                $"The evolutions of the {database} cannot be read or recorded: "
                    + $"{database.GetErrorMessage(failure)} Check its permissions and its free space.",
                innerException: failure
            );
        }
    }
}

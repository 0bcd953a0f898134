using System.Data.Common;
using System.Diagnostics;

namespace Ludo.Data;

/// <summary>One sitting with one database: reads its state, and changes it under a lock that is held until this is disposed.</summary>
internal sealed class Evolver : IDisposable
{
    private static readonly TimeSpan LockInterval = TimeSpan.FromMilliseconds(50);

    private readonly Database database;
    private readonly IReadOnlyList<Script> scripts;
    private readonly TimeProvider time;
    private readonly Action<string> report;
    private IDisposable? held;

    /// <param name="database">The database.</param>
    /// <param name="scripts">Its scripts.</param>
    /// <param name="time">The application's clock.</param>
    /// <param name="report">Is told of each thing that has been done.</param>
    public Evolver(Database database, IReadOnlyList<Script> scripts, TimeProvider time, Action<string> report)
    {
        (this.database, this.scripts, this.time, this.report) = (database, scripts, time, report);
        Connection = database.OpenAlone();
    }

    public DbConnection Connection { get; }

    private History History => field ??= new History(database, Connection, time);

    /// <summary>The state now. It takes no lock and changes nothing.</summary>
    public Plan Look() => Guarded(() =>
    {
        var tables = Table.In(database, Connection);
        var hasHistory = tables.Exists(table => table is { Schema: null, Name: History.TableName });
        var plays = tables.Where(table => table.Name == PlayHistory.TableName).MinBy(table => table.Schema is not null);
        var stored = hasHistory ? History.Read() : plays is null ? [] : PlayHistory.Read(database, Connection, plays, scripts);
        return new Plan(database, scripts, stored) { HasHistory = hasHistory, IsEmpty = stored.Count == 0 && tables.TrueForAll(table => table.IsHistory) };
    });

    /// <summary>Waits until no other process is at work, and gives the state then. The methods that change the database take that plan.</summary>
    public Plan Lock()
    {
        // Polling holds no snapshot. A waiting statement would, and CREATE INDEX CONCURRENTLY in the lock's holder would wait for it in turn.
        var key = database.Settings.EvolutionsKey("lockTimeout");
        var (limit, started) = (database.Settings.Config.GetDuration(key, TimeSpan.FromMinutes(10)), Stopwatch.GetTimestamp());
        for (var attempt = 0; (held ??= Guarded(() => database.TryLock(Connection))) is null; attempt++)
        {
            if (Stopwatch.GetElapsedTime(started) >= limit)
            {
                throw new LudoException(DataProblems.Locked, $"Another process is still evolving the {database}. Let it finish, or raise {key}.");
            }

            if (attempt == 0) report($"Waiting for another process that is evolving the {database}.");
            Thread.Sleep(LockInterval);
        }

        return Look();
    }

    /// <summary>Brings the table up to date with what needs no script to run: Play's revisions, and Downs that were edited.</summary>
    public void Record(Plan plan) => Guarded(() =>
    {
        if (!plan.HasHistory)
        {
            History.Create(plan.Stored);
            if (plan.Stored.Count > 0) report($"Took over {plan.Stored.Count} revisions from {PlayHistory.TableName} in the {database}.");
        }

        foreach (var revision in plan.NewDowns) History.SetDowns(revision.Number, scripts[revision.Number - 1].Downs);
    });

    public void Apply(Plan plan) => Guarded(() =>
    {
        var runner = new StepRunner(database, Connection, History);
        foreach (var step in plan.Steps) StepRunner.Check(step);
        if (plan.HasDowns && database.BackUp(Connection, time.GetUtcNow()) is { } copy) report($"Backed up the {database} to {copy}.");
        Record(plan);
        foreach (var batch in StepRunner.Batches(plan.Steps))
        {
            runner.Run(batch);
            foreach (var step in batch)
            {
                report($"{(step.IsUp ? $"Applied {step.Section.File} to" : $"Undid revision {step.Revision.Number} of")} the {database}.");
            }
        }
    });

    /// <summary>Runs the Downs of the last scripts as the files have them, on a database that has had them all.</summary>
    public void Undo(int count) => Guarded(() =>
    {
        var runner = new StepRunner(database, Connection, History);
        foreach (var (index, script) in scripts.Index().TakeLast(count).Reverse())
        {
            var step = new Step(new Revision(index + 1, script.Ups, script.Downs), IsUp: false);
            StepRunner.Check(step);
            runner.Run([step]);
        }
    });

    /// <summary>Applies every script to a memory database as if it were new. If one fails, the database is as it was.</summary>
    public void StartOver(SqliteDatabase memory)
    {
        memory.FromEmpty(Connection, () => Apply(Look()));
        report($"The {database} was emptied and made again, since its stored Downs did not undo the edited scripts.");
    }

    /// <summary>Records the plan as done, and runs none of it.</summary>
    public void MarkApplied(Plan plan) => Guarded(() =>
    {
        Record(plan);
        database.Atomically(Connection, [], () =>
        {
            foreach (var step in plan.Steps)
            {
                if (step.IsUp) History.Add(step.Revision);
                else History.Remove(step.Revision.Number);
            }
        });
        report($"Marked the {database} as being at revision {scripts.Count}. No script was run.");
    });

    /// <summary>Stores the edited scripts in place of those that were applied, and runs nothing. Newer scripts stay pending.</summary>
    public void AcceptEdits(Plan plan) => Guarded(() =>
    {
        Record(plan);
        database.Atomically(Connection, [], () =>
        {
            foreach (var revision in plan.Edited) History.Replace(revision);
        });
        report($"The edited scripts now count as applied to the {database}. None was run.");
    });

    /// <summary>Ends the inconsistent state, once a person has finished the unfinished step or undone it.</summary>
    public void Resolve(Plan plan, bool wasUndone) => Guarded(() =>
    {
        Record(plan);
        var number = plan.Unfinished!.Number;
        var wasUps = plan.Unfinished.State == Revision.ApplyingUp;
        var isApplied = wasUps != wasUndone;

        // Whoever finishes a script by hand corrects its file too. The stored copy would differ from that, and call for its Downs.
        if (!isApplied) History.Remove(number);
        else if (wasUps) database.Atomically(Connection, [], () => History.Replace(plan.UnfinishedStep!.Revision));
        else History.SetState(number, Revision.Applied);
        report($"Revision {number} of the {database} now counts as {(isApplied ? "applied" : "not applied")}.");
    });

    public void Dispose()
    {
        held?.Dispose();
        Connection.Dispose();
    }

    private void Guarded(Action work) => Guarded(() =>
    {
        work();
        return true;
    });

    // The failures of scripts have been turned into errors by now. These are of Ludo's own statements and files.
    private T Guarded<T>(Func<T> work)
    {
        try
        {
            return work();
        }
        catch (Exception failure) when (failure is DbException or IOException or UnauthorizedAccessException)
        {
            throw new LudoException(
                DataProblems.Unreachable,
                $"The evolutions of the {database} cannot be read or recorded: {database.Explain(failure)} Check its permissions and its free space.",
                innerException: failure);
        }
    }
}

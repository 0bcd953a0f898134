using System.Security.Cryptography;
using System.Text;
using Ludo.Data.Dialects;

namespace Ludo.Data;

/// <summary>How a database differs from one set of scripts, and the steps that would bring it up to date.</summary>
internal sealed class Plan
{
    public Plan(Database database, ScriptSet set, IReadOnlyList<Revision> stored)
    {
        Database = database;
        Set = set;
        Stored = stored;

        var unchanged = stored.TakeWhile(MatchesScript).ToList();
        var downs = stored.Skip(unchanged.Count).Reverse().Select(revision => new Step(revision, IsUp: false));
        var ups = Scripts.Index().Skip(unchanged.Count).Select(script => Step.Up(script.Index + 1, script.Item));
        Steps = [.. downs, .. ups];
        EditedDowns = unchanged.FindAll(revision => revision.Downs.Text != Scripts[revision.Number - 1].Downs.Text);
        Unfinished = stored.FirstOrDefault(revision => revision.State != Revision.Applied);
    }

    private Plan(Plan current, int revision)
        : this(current.Database, current.Set, current.Stored)
    {
        // Downs that were corrected in the file count, as they would after any apply.
        Revision WithCurrentDowns(Revision stored) =>
            EditedDowns.Contains(stored) ? stored with { Downs = Scripts[stored.Number - 1].Downs } : stored;

        var undone = Stored.Where(stored => stored.Number > revision).Reverse();
        Steps = [.. undone.Select(stored => new Step(WithCurrentDowns(stored), IsUp: false))];
        HasHistory = current.HasHistory;
    }

    public Database Database { get; }

    public ScriptSet Set { get; }

    public IReadOnlyList<Script> Scripts => Set.Scripts;

    public IReadOnlyList<Revision> Stored { get; }

    /// <summary>The database, with the module if there is one. In messages it follows "the".</summary>
    public string Target => Set.Describe(Database);

    /// <summary>Downs from the highest revision, then Ups from the lowest.</summary>
    public IReadOnlyList<Step> Steps { get; }

    /// <summary>The revisions whose files differ only in their Downs, which just need to be stored.</summary>
    public IReadOnlyList<Revision> EditedDowns { get; }

    /// <summary>The revision that was left half done, which blocks everything else.</summary>
    public Revision? Unfinished { get; }

    /// <summary>The step of <see cref="Unfinished"/>: its stored Downs, or its Ups as the file has them now.</summary>
    public Step? UnfinishedStep =>
        Unfinished switch
        {
            null => null,
            { State: Revision.ApplyingDown } => new Step(Unfinished, IsUp: false),
            _ when Scripts.ElementAtOrDefault(Unfinished.Number - 1) is { } script => Step.Up(
                Unfinished.Number,
                script
            ),
            _ => new Step(Unfinished with { State = Revision.Applied, LastError = null }, IsUp: true),
        };

    /// <summary>The scripts that would replace applied revisions. Empty if a revision has no script at all.</summary>
    public IReadOnlyList<Revision> Edited =>
        HasDowns && Steps[0].Revision.Number <= Scripts.Count
            ?
            [
                .. Steps
                    .Where(step => step.IsUp && step.Revision.Number <= Steps[0].Revision.Number)
                    .Select(step => step.Revision),
            ]
            : [];

    /// <summary>Whether the database has Ludo's own table. If not, <see cref="Stored"/> comes from Play's.</summary>
    public bool HasHistory { get; init; }

    /// <summary>Whether the set has no revision, and the database has no table of the application's.</summary>
    public bool IsEmpty { get; init; }

    public bool IsUpToDate => Steps.Count == 0 && Unfinished is null;

    /// <summary>Whether there is nothing to run, and nothing to write to the history either.</summary>
    public bool IsFullyRecorded => IsUpToDate && HasHistory && EditedDowns.Count == 0;

    public bool HasDowns => Steps is [{ IsUp: false }, ..];

    /// <summary>A hash of the plan, which makes sure that what was approved is what runs.</summary>
    public string Fingerprint
    {
        get
        {
            var steps = string.Join('\0', Steps.Select(step => $"{step.Title}\0{step.Section.Text}"));
            var text = $"{Set.Module}\0{Unfinished?.Number}\0{UnfinishedStep?.Section.Text}\0{steps}";
            return Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)))[..16];
        }
    }

    public string Summary => $"The {Target} is at revision {CurrentRevision}, and the scripts are at {Scripts.Count}.";

    /// <summary>Why there are Downs.</summary>
    public string Conflict =>
        Steps.FirstOrDefault(step => step.IsUp) is { } first
        && Stored.Any(revision => revision.Number == first.Revision.Number)
            ? $"{first.Section.File} is not the script that was applied as revision {first.Revision.Number}."
            : $"The database has revision {Steps[0].Revision.Number}, which the scripts do not match.";

    /// <summary>What happened to <see cref="Unfinished"/>.</summary>
    public string Inconsistency
    {
        get
        {
            var section = Unfinished!.State == Revision.ApplyingDown ? "Downs" : "Ups";
            var outcome = Unfinished.LastError is { } error ? $"failed. {error}" : "were interrupted.";
            return $"The {Target} is inconsistent: the {section} of revision {Unfinished.Number} "
                + $"ran outside a transaction and {outcome}";
        }
    }

    public int CurrentRevision => Stored.Count == 0 ? 0 : Stored[^1].Number;

    /// <summary>The plan that undoes every revision above one, whatever the scripts are at.</summary>
    public Plan RollbackTo(int revision) => new(this, revision);

    /// <summary>The error for a plan that may not run.</summary>
    /// <param name="command">How the user calls the evolutions command.</param>
    public LudoException ToError(string command)
    {
        if (Unfinished is not null)
        {
            return new LudoException(
                DataDiagnostics.Inconsistent,
                $"{Inconsistency} Finish them by hand and run '{command} resolve', "
                    + $"or undo what they did and run '{command} resolve --undone'."
            );
        }

        if (!HasDowns)
        {
            return new LudoException(
                DataDiagnostics.Pending,
                $"{Summary} Run '{command} apply', or set evolutions.autoApply=true. "
                    + $"'{command}' shows what would run."
            );
        }

        var numbers = string.Join(", ", Steps.Where(step => !step.IsUp).Select(step => step.Revision.Number));
        var moduleOption = Set.Module is null ? "" : $" --module {Set.Module}";
        return new LudoException(
            DataDiagnostics.NeedsDowns,
            $"{Conflict} To match the scripts, the {Target} needs the Downs of {numbers}, which may destroy data. "
                + "Restore the scripts as they were and put the change in a new one, "
                + $"or read the Downs with '{command}' and run '{command} apply --downs'. "
                + $"If the database already is as the scripts say, run '{command} mark-applied{moduleOption}'."
        );
    }

    private bool MatchesScript(Revision revision, int index) =>
        revision.Number == index + 1 && index < Scripts.Count && revision.Ups.IsEquivalentTo(Scripts[index].Ups);
}

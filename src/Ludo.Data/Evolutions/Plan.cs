using System.Security.Cryptography;
using System.Text;

namespace Ludo.Data;

/// <summary>Applying or undoing one revision.</summary>
internal sealed record Step(Revision Revision, bool IsUp)
{
    public ScriptSection Section => IsUp ? Revision.Ups : Revision.Downs;

    public string Title => IsUp ? $"Ups of {Revision.Number}, from {Section.File}" : $"Downs of {Revision.Number}, as stored in the database";

    /// <summary>The SQL, for a person to read.</summary>
    public string Listing => Section.Statements.Count > 0 ? Section.Text.Trim('\n') : IsUp ? "-- Nothing to run." : "-- There are none, so nothing is undone.";
}

/// <summary>How a database differs from the scripts, and what would bring it up to date.</summary>
internal sealed class Plan
{
    public Plan(Database database, IReadOnlyList<Script> scripts, IReadOnlyList<Revision> stored)
    {
        (Database, Scripts, Stored) = (database, scripts, stored);
        var kept = stored.TakeWhile(
            (revision, index) => revision.Number == index + 1 && index < scripts.Count && revision.Ups.MeansTheSameAs(scripts[index].Ups)).ToList();
        var downs = stored.Skip(kept.Count).Reverse().Select(revision => new Step(revision, IsUp: false));
        var ups = scripts.Index().Skip(kept.Count).Select(script => new Step(new Revision(script.Index + 1, script.Item.Ups, script.Item.Downs), IsUp: true));
        Steps = [.. downs, .. ups];
        NewDowns = kept.FindAll(revision => revision.Downs.Text != scripts[revision.Number - 1].Downs.Text);
        Unfinished = stored.FirstOrDefault(revision => revision.State != Revision.Applied);
    }

    public Database Database { get; }

    public IReadOnlyList<Script> Scripts { get; }

    public IReadOnlyList<Revision> Stored { get; }

    /// <summary>Downs from the highest revision, then Ups from the lowest.</summary>
    public IReadOnlyList<Step> Steps { get; }

    /// <summary>The revisions whose files differ only in their Downs. Storing those is all that they need.</summary>
    public IReadOnlyList<Revision> NewDowns { get; }

    /// <summary>The revision that was left half done, which blocks everything else.</summary>
    public Revision? Unfinished { get; }

    /// <summary>What is left to finish of <see cref="Unfinished"/>: its stored Downs, or its Ups as the file has them now.</summary>
    public Step? UnfinishedStep => Unfinished switch
    {
        null => null,
        { State: Revision.ApplyingDown } => new Step(Unfinished, IsUp: false),
        _ when Scripts.ElementAtOrDefault(Unfinished.Number - 1) is { } script => new Step(new Revision(Unfinished.Number, script.Ups, script.Downs), IsUp: true),
        _ => new Step(Unfinished with { State = Revision.Applied, Problem = null }, IsUp: true),
    };

    /// <summary>The scripts that would replace applied revisions. There are none if a revision has no script at all.</summary>
    public IReadOnlyList<Revision> Edited => HasDowns && Steps[0].Revision.Number <= Scripts.Count
        ? [.. Steps.Where(step => step.IsUp && step.Revision.Number <= Steps[0].Revision.Number).Select(step => step.Revision)]
        : [];

    /// <summary>Whether the database has Ludo's own table. If not, <see cref="Stored"/> comes from Play's.</summary>
    public bool HasHistory { get; init; }

    /// <summary>Whether the database has no revision and no table of the application's.</summary>
    public bool IsEmpty { get; init; }

    public bool IsUpToDate => Steps.Count == 0 && Unfinished is null;

    public bool HasDowns => Steps is [{ IsUp: false }, ..];

    /// <summary>Tells this plan from any other, so that what is agreed to is what runs.</summary>
    public string Fingerprint => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(
        $"{Unfinished?.Number}\0{UnfinishedStep?.Section.Text}\0{string.Join('\0', Steps.Select(step => $"{step.Title}\0{step.Section.Text}"))}")))[..16];

    public string Summary => $"The {Database} is at revision {(Stored.Count == 0 ? 0 : Stored[^1].Number)}, and the scripts are at {Scripts.Count}.";

    /// <summary>Why there are Downs.</summary>
    public string Conflict => Steps.FirstOrDefault(step => step.IsUp) is { } first && Stored.Any(revision => revision.Number == first.Revision.Number)
        ? $"{first.Section.File} is not the script that was applied as revision {first.Revision.Number}."
        : $"The database has revision {Steps[0].Revision.Number}, which the scripts do not match.";

    /// <summary>What happened to <see cref="Unfinished"/>.</summary>
    public string Inconsistency => $"The {Database} is inconsistent: the {(Unfinished!.State == Revision.ApplyingDown ? "Downs" : "Ups")} of revision "
        + $"{Unfinished.Number} ran outside a transaction and " + (Unfinished.Problem is { } problem ? $"failed. {problem}" : "were interrupted.");

    /// <summary>The error for a plan that may not run.</summary>
    /// <param name="command">How the user calls the evolutions command.</param>
    public LudoException Refusal(string command)
    {
        if (Unfinished is not null)
        {
            return new LudoException(
                DataProblems.Inconsistent,
                $"{Inconsistency} Finish them by hand and run '{command} resolve', or undo what they did and run '{command} resolve --undone'.");
        }

        if (!HasDowns)
        {
            return new LudoException(
                DataProblems.Pending,
                $"{Summary} Run '{command} apply', or set evolutions.autoApply=true. '{command}' shows what would run.");
        }

        var numbers = string.Join(", ", Steps.Where(step => !step.IsUp).Select(step => step.Revision.Number));
        return new LudoException(
            DataProblems.NeedsDowns,
            $"{Conflict} To match the scripts, the {Database} needs the Downs of {numbers}, which may destroy data. Restore the scripts as they were "
            + $"and put the change in a new one, or read the Downs with '{command}' and run '{command} apply --downs'. "
            + $"If the database already is as the scripts say, run '{command} mark-applied'.");
    }
}

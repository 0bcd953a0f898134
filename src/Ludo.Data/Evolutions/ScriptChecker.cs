using Ludo.Data.Dialects;

namespace Ludo.Data;

/// <summary>Runs scripts on an empty scratch database, to find errors without touching the real one.</summary>
internal static class ScriptChecker
{
    /// <summary>Reports the first failure, and returns whether the scripts have no error.</summary>
    /// <remarks>
    /// Only bad syntax in the Ups is an error. Anything else may pass on a database that has tables from elsewhere,
    /// and the Downs may never be needed.
    /// </remarks>
    public static bool Check(
        IDatabaseFile file,
        IReadOnlyList<ScriptSet> sets,
        TimeProvider time,
        Action<string> report
    )
    {
        using var scratch = file.CreateScratchDatabase();
        var safeSets = TakeSafeScripts(file, sets).ToList();
        using var session = new EvolutionSession(new DatabaseScripts(scratch, safeSets), time, static _ => { });
        var areUpsDone = false;
        try
        {
            session.Apply(session.ReadPlans());
            areUpsDone = true;
            RunDowns(session, safeSets);
            return true;
        }
        catch (LudoException failure) when (failure.File is not null)
        {
            var rejected = failure.InnerException as StatementFailedException;
            var description = rejected is null
                ? failure.Description
                : $"On an empty database, this fails: {rejected.Message}";
            var diagnostic = new LudoException(failure.Id, description, failure.File, failure.Line, failure.Column);
            var isError =
                !areUpsDone && rejected?.Kind is DatabaseErrorKind.UnexpectedToken or DatabaseErrorKind.InvalidSyntax;
            report(isError ? diagnostic.Message : diagnostic.AsWarning());
            return !isError;
        }
    }

    // Everything before the first script that could touch another database.
    private static IEnumerable<ScriptSet> TakeSafeScripts(IDatabaseFile file, IReadOnlyList<ScriptSet> sets)
    {
        foreach (var set in sets)
        {
            var safe = set
                .Scripts.TakeWhile(script =>
                    !script.Ups.Statements.Concat(script.Downs.Statements).Any(file.ReachesOtherFiles)
                )
                .ToList();
            yield return set with
            {
                Scripts = safe,
            };
            if (safe.Count < set.Scripts.Count)
                yield break;
        }
    }

    // A script with no Downs leaves what it created, which may be in the way of earlier ones.
    private static void RunDowns(EvolutionSession session, IEnumerable<ScriptSet> sets)
    {
        foreach (var set in sets.Reverse())
        {
            var count = set.Scripts.Reverse().TakeWhile(script => script.Downs.Statements.Count > 0).Count();
            session.Undo(set, count);
            if (count < set.Scripts.Count)
                return;
        }
    }
}

namespace Ludo.Data;

/// <summary>Runs a database's scripts on an empty stand-in, to find their mistakes without touching the real one.</summary>
internal static class ScriptTrial
{
    /// <summary>Reports the first failure, and tells whether the scripts have no error.</summary>
    /// <remarks>
    /// Only bad syntax in the Ups is an error. Anything else may pass on a database that has tables from elsewhere,
    /// and the Downs may never be needed.
    /// </remarks>
    public static bool Passes(Database standIn, IReadOnlyList<Script> scripts, TimeProvider time, Action<string> report)
    {
        var safe = scripts.TakeWhile(script => !script.Ups.Statements.Concat(script.Downs.Statements).Any(ReachesOtherFiles)).ToList();
        using var evolver = new Evolver(standIn, safe, time, static _ => { });
        var areUpsDone = false;
        try
        {
            evolver.Apply(evolver.Look());
            areUpsDone = true;

            // A script with no Downs leaves what it made, which may be in the way of earlier ones.
            evolver.Undo(safe.AsEnumerable().Reverse().TakeWhile(script => script.Downs.Statements.Count > 0).Count());
            return true;
        }
        catch (LudoException failure) when (failure.File is not null)
        {
            var refused = failure.InnerException as RefusedStatementException;
            var description = refused is null ? failure.Description : $"On an empty database, this fails: {refused.Message}";
            var shown = new LudoException(failure.Id, description, failure.File, failure.Line, failure.Column);
            var isError = !areUpsDone && refused is not null && standIn.IsSyntaxError(refused);
            report(isError ? shown.Message : shown.AsWarning());
            return !isError;
        }
    }

    private static bool ReachesOtherFiles(SqlStatement statement) =>
        statement.StartsWith("ATTACH") || (statement.StartsWith("VACUUM") && statement.Has("INTO"));
}

namespace Ludo.Data;

/// <summary>Takes a database back to an earlier revision, with the Downs of the later ones.</summary>
/// <param name="current">The state, read under the lock.</param>
/// <param name="revision">The revision to go back to, or null for the one before the current one.</param>
/// <param name="command">How the user calls the evolutions command.</param>
internal sealed class Rollback(Plan current, int? revision, string command)
{
    private readonly int target = revision ?? Math.Max(0, current.CurrentRevision - 1);

    /// <exception cref="LudoException">It cannot be done, or has not been approved. Nothing was changed.</exception>
    public void Run(EvolutionSession session, bool allowDowns, TextWriter output)
    {
        if (target > current.CurrentRevision)
        {
            throw new LudoException(
                DataDiagnostics.Usage,
                $"The {current.Target} is at revision {current.CurrentRevision}, so it cannot go back to {target}. "
                    + $"To go forward, run '{command} apply'."
            );
        }

        var plan = current.RollbackTo(target);
        if (!plan.HasDowns)
        {
            output.WriteLine($"The {plan.Target} is at revision {target}, so there is nothing to roll back.");
            return;
        }

        RequireDowns(plan);

        // Whatever the mode, the conf may point at a database that matters.
        if (!allowDowns)
        {
            foreach (var step in plan.Steps)
                output.WriteLine($"-- {step.Title}\n{step.Listing}\n");
            throw new LudoException(
                DataDiagnostics.NeedsDowns,
                $"Nothing was run. To take the {plan.Target} from revision {plan.CurrentRevision} back to {target} "
                    + "with these Downs, which may destroy data, add --downs."
            );
        }

        session.Apply([plan]);
        output.WriteLine($"The {plan.Target} is at revision {target}.");
        if (plan.Scripts.Count > target)
            output.WriteLine(
                "The later scripts are pending again. Edit or delete them before the application next starts."
            );
    }

    // Otherwise the history would say that a revision is gone, with all that it made still there.
    private static void RequireDowns(Plan plan)
    {
        var irreversible = plan.Steps.FirstOrDefault(step =>
            step.Section.Statements.Count == 0 && step.Revision.Ups.Statements.Count > 0
        );
        if (irreversible?.Revision.Number is not { } number)
            return;
        throw new LudoException(
            DataDiagnostics.NoDowns,
            $"Revision {number} of the {plan.Target} has no Downs, so it cannot be undone. Nothing was changed. "
                + "Add them to its script. If there is nothing to undo, write 'SELECT 1;'.",
            plan.Scripts.ElementAtOrDefault(number - 1)?.Ups.File
        );
    }
}

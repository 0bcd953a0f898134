using System.Data.Common;

namespace Ludo.Data;

/// <summary>Sends scripts to a database, and keeps its history in step with them.</summary>
internal sealed class StepRunner(Database database, DbConnection connection, History history)
{
    /// <summary>Finds what can be found before anything is run.</summary>
    public static void Check(Step step)
    {
        var section = step.Section;

        // First, since the rows that follow a COPY may read as an open quotation.
        if (section.Statements.FirstOrDefault(statement => statement.NeedsShell is not null) is { } foreign)
        {
            throw Failure(step, foreign.Code[0], $"{foreign.NeedsShell} Nothing was changed.");
        }

        if (section.Problem is { } problem) throw problem;
        if (section.IsTransactional)
        {
            if (section.Statements.FirstOrDefault(statement => statement.RollsBack || statement.RefusesTransaction) is not { } misfit) return;
            throw Failure(step, misfit.Code[0], $"This statement cannot run inside the script's transaction. {OptOut(step)} Nothing was changed.");
        }

        if (SqlStatement.LeftOpen(section.Statements) is { } open)
        {
            throw Failure(step, open.Code[0], "The transaction that starts here never ends. Add COMMIT. Nothing was changed.");
        }
    }

    /// <summary>
    /// The steps in groups that succeed or fail as one. Each Ups is alone, but Downs share a transaction with the Ups that replace
    /// them, so that a slip in an edited script does not cost the data that was dropped to make way for it.
    /// </summary>
    public static List<List<Step>> Batches(IReadOnlyList<Step> steps)
    {
        var highestUndone = steps is [{ IsUp: false } first, ..] ? first.Revision.Number : 0;
        List<List<Step>> batches = [];
        foreach (var step in steps)
        {
            var joins = step.Revision.Number <= highestUndone && step.Section.IsTransactional && batches is [.., [.., { Section.IsTransactional: true }]];
            if (joins) batches[^1].Add(step);
            else batches.Add([step]);
        }

        return batches;
    }

    public void Run(List<Step> batch)
    {
        if (batch is [{ Section.IsTransactional: false } bare]) RunWithoutTransaction(bare);
        else RunInTransaction(batch);
        database.Reset(connection);
    }

    private static string OptOut(Step step) =>
        $"Move it to a script of its own, or add the line '{ScriptSection.NoTransaction}' to the {(step.IsUp ? "Ups" : "Downs")}.";

    private static LudoException Failure(Step step, SqlToken? at, string description, Exception? cause = null) => step.Section.File is not null
        ? new LudoException(DataProblems.ScriptFailed, description, step.Section.File, at?.Line ?? 1, at?.Column ?? 1, cause)
        : new LudoException(
            DataProblems.ScriptFailed,
            $"At line {at?.Line ?? 1} of the Downs that the database stored for script {step.Revision.Number}: {description} "
            + "To replace stored Downs, apply the script with its Ups as they were and its Downs corrected.",
            innerException: cause);

    private void RunInTransaction(List<Step> batch)
    {
        var step = batch[0];
        try
        {
            database.Atomically(connection, [.. batch.SelectMany(each => each.Section.Statements)], () =>
            {
                foreach (var next in batch)
                {
                    step = next;
                    if (step.IsUp) history.Add(step.Revision);
                    else history.Remove(step.Revision.Number);

                    // A script's own BEGIN and COMMIT ask for no more than it has already.
                    foreach (var each in step.Section.Statements.Where(each => !each.BeginsTransaction && !each.Commits)) Send(each);
                    database.Reset(connection);
                }
            });
        }
        catch (DbException failure)
        {
            var refused = failure as RefusedStatementException;
            var message = refused?.Message ?? database.Explain(failure);
            var fix = message.Contains("inside a transaction", StringComparison.Ordinal) || message.Contains("within a transaction", StringComparison.Ordinal)
                ? OptOut(step)
                : "Correct it and try again.";
            var undone = batch.Count == 1 ? "The script was rolled back" : "The Downs and Ups were rolled back together";
            throw Failure(step, refused?.At, $"The {database} refused: {message} {undone}. {fix}", failure);
        }
    }

    // The state is written first, so that a process that is killed leaves word of it.
    private void RunWithoutTransaction(Step step)
    {
        var number = step.Revision.Number;
        if (step.IsUp) history.Add(step.Revision with { State = Revision.ApplyingUp });
        else history.SetState(number, Revision.ApplyingDown);

        foreach (var statement in step.Section.Statements)
        {
            try
            {
                Send(statement);
            }
            catch (RefusedStatementException failure)
            {
                connection.TryExecute("ROLLBACK");
                history.NoteProblem(number, $"Line {failure.At.Line}: {failure.Message}");
                throw Failure(
                    step,
                    failure.At,
                    $"The {database} refused: {failure.Message} The script has no transaction, so what it did before stays, and the database is inconsistent. "
                    + "Finish it by hand and run 'evolutions resolve', or undo it and run 'evolutions resolve --undone'.",
                    failure);
            }
        }

        if (step.IsUp) history.SetState(number, Revision.Applied);
        else history.Remove(number);
    }

    private void Send(SqlStatement statement)
    {
        using var command = database.CommandFor(connection, statement);
        try
        {
            command.ExecuteNonQuery();
        }
        catch (Exception failure) when (failure is DbException or InvalidOperationException)
        {
            // The driver itself refuses some statements, such as one with a parameter in it.
            throw RefusedStatementException.Of(failure, statement, database, connection);
        }
    }
}

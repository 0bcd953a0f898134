using System.Data;
using System.Data.Common;
using Ludo.Data.Dialects;

namespace Ludo.Data;

/// <summary>Sends scripts to a database, and keeps its history in step with them.</summary>
internal sealed class StepRunner(Database database, DbConnection connection, History history)
{
    /// <summary>Throws for the errors that can be found before anything is run.</summary>
    public static void Validate(Step step, Dialect dialect)
    {
        var statements = step.Section.Statements;

        // First, since the rows that follow a COPY may read as an unclosed string.
        if (statements.FirstOrDefault(statement => statement.ShellOnlyReason is not null) is { } shellCommand)
        {
            throw Error(step, shellCommand.Tokens[0], $"{shellCommand.ShellOnlyReason} Nothing was changed.");
        }

        if (step.Section.SyntaxError is { } error)
            throw error;
        if (RunsInTransaction(step, dialect))
            RejectWhatNeedsNoTransaction(step);
        else
            RejectUnclosedTransaction(step);
    }

    private static void RejectWhatNeedsNoTransaction(Step step)
    {
        var statements = step.Section.Statements;
        var forbidden = statements.FirstOrDefault(statement => statement.RollsBack || statement.CannotRunInTransaction);
        if (forbidden is null)
            return;
        throw Error(
            step,
            forbidden.Tokens[0],
            $"This statement cannot run inside the script's transaction. {HowToOptOut(step)} Nothing was changed."
        );
    }

    private static void RejectUnclosedTransaction(Step step)
    {
        if (SqlStatement.FindUnclosedBegin(step.Section.Statements) is not { } begin)
            return;
        throw Error(
            step,
            begin.Tokens[0],
            "The transaction that starts here never ends. Add COMMIT. Nothing was changed."
        );
    }

    /// <summary>Groups the steps into batches that succeed or fail as one.</summary>
    /// <remarks>
    /// Each Ups is alone, but Downs share a transaction with the Ups that replace them, so that an error in an edited
    /// script does not cost the data that was dropped to make way for it.
    /// </remarks>
    public List<List<Step>> GroupIntoBatches(IReadOnlyList<Step> steps)
    {
        var highestUndone = steps is [{ IsUp: false } first, ..] ? first.Revision.Number : 0;
        List<List<Step>> batches = [];
        var previousIsTransactional = false;
        foreach (var step in steps)
        {
            var isTransactional = RunsInTransaction(step, database.Dialect);
            if (step.Revision.Number <= highestUndone && isTransactional && previousIsTransactional)
                batches[^1].Add(step);
            else
                batches.Add([step]);
            previousIsTransactional = isTransactional;
        }

        return batches;
    }

    /// <summary>Has the database parse steps, so that no Downs run to make way for Ups that cannot.</summary>
    public void CheckSyntax(IReadOnlyList<Step> steps)
    {
        foreach (var step in steps)
        {
            // A SET may change how the rest is parsed.
            foreach (var statement in step.Section.Statements.TakeWhile(statement => !statement.StartsWith("SET")))
            {
                try
                {
                    database.CheckSyntax(connection, statement);
                }
                catch (DbException failure)
                {
                    var rejected = StatementFailedException.From(failure, statement, database, connection);
                    var description = $"The {database} reported an error: {rejected.Message} Nothing was changed.";
                    throw Error(step, rejected.Token, description, failure);
                }
            }
        }
    }

    public void Run(List<Step> batch)
    {
        if (!RunsInTransaction(batch[0], database.Dialect))
        {
            RunWithoutTransaction(batch[0]);
            return;
        }

        RunInTransaction(batch);
        database.ResetSession(connection);
    }

    // Where a schema change commits by itself, a transaction would promise a rollback that cannot happen.
    private static bool RunsInTransaction(Step step, Dialect dialect) =>
        step.Section.WantsTransaction
        && (
            dialect.SupportsTransactionalSchemaChanges
            || !step.Section.Statements.Any(statement => statement.MayChangeSchema)
        );

    private static string HowToOptOut(Step step)
    {
        var section = step.IsUp ? "Ups" : "Downs";
        return $"Move it to a script of its own, or add the line '{ScriptSection.NoTransaction}' to the {section}.";
    }

    private static LudoException Error(Step step, SqlToken? token, string description, Exception? cause = null)
    {
        var line = token?.Line ?? 1;
        if (step.Section.File is { } file)
            return new LudoException(DataDiagnostics.ScriptFailed, description, file, line, token?.Column ?? 1, cause);

        return new LudoException(
            DataDiagnostics.ScriptFailed,
            $"At line {line} of the Downs that the database stored for script {step.Revision.Number}: {description} "
                + "To replace stored Downs, apply the script with its Ups as they were and its Downs corrected.",
            innerException: cause
        );
    }

    private void RunInTransaction(List<Step> batch)
    {
        var current = batch[0];
        try
        {
            database.RunInTransaction(connection, [.. batch.SelectMany(step => step.Section.Statements)], () =>
            {
                foreach (var step in batch)
                {
                    current = step;
                    RunInsideTransaction(step);
                }
            });
        }
        catch (DbException failure)
        {
            var rejected = failure as StatementFailedException;
            var message = rejected?.Message ?? database.GetErrorMessage(failure);
            var fix =
                rejected?.Kind == DatabaseErrorKind.NotAllowedInTransaction
                    ? HowToOptOut(current)
                    : "Correct it and try again.";
            var outcome =
                batch.Count == 1 ? "The script was rolled back" : "The Downs and Ups were rolled back together";
            throw Error(
                current,
                rejected?.Token,
                $"The {database} reported an error: {message} {outcome}. {fix}",
                failure
            );
        }
    }

    private void RunInsideTransaction(Step step)
    {
        if (step.IsUp)
            history.Add(step.Revision);
        else
            history.Remove(step.Revision.Number);

        // A script's own BEGIN and COMMIT ask for no more than it has already.
        foreach (var statement in step.Section.Statements.Where(each => !each.BeginsTransaction && !each.Commits))
            Execute(statement);
        database.ResetSession(connection);
    }

    // The state is written first, so that it shows if the process is killed.
    private void RunWithoutTransaction(Step step)
    {
        var number = step.Revision.Number;
        if (step.IsUp)
            history.Add(step.Revision with { State = Revision.ApplyingUp });
        else
            history.SetState(number, Revision.ApplyingDown);

        List<SqlStatement> done = [];
        try
        {
            foreach (var statement in step.Section.Statements)
            {
                Execute(statement);
                done.Add(statement);
            }
        }
        catch (StatementFailedException failure)
        {
            throw RecordFailure(step, done, failure);
        }

        // The script may have locked tables or turned autocommit off, which would keep the history from changing.
        database.ResetSession(connection);
        if (step.IsUp)
            history.SetState(number, Revision.Applied);
        else
            history.Remove(number);
    }

    private LudoException RecordFailure(Step step, List<SqlStatement> done, StatementFailedException failure)
    {
        var number = step.Revision.Number;
        var reported = $"The {database} reported an error: {failure.Message}";
        connection.TryExecute("ROLLBACK");
        var isConnected = connection.State == ConnectionState.Open;
        if (isConnected)
            database.ResetSession(connection);

        var progress = new ScriptProgress(step.Section, done);
        if (isConnected && progress.ChangedNothing)
        {
            if (step.IsUp)
                history.Remove(number);
            else
                history.SetState(number, Revision.Applied);
            return Error(
                step,
                failure.Token,
                $"{reported} The script changed nothing. Correct it and try again.",
                failure
            );
        }

        history.TrySetLastError(number, $"Line {failure.Token.Line}: {failure.Message} {progress}");
        return Error(
            step,
            failure.Token,
            $"{reported} The script cannot be rolled back, so the database is inconsistent. {progress} "
                + "Finish it by hand and run 'evolutions resolve', or undo it and run 'evolutions resolve --undone'.",
            failure
        );
    }

    private void Execute(SqlStatement statement)
    {
        using var command = database.CreateCommand(connection, statement);
        try
        {
            command.ExecuteNonQuery();
        }
        catch (Exception failure) when (failure is DbException or InvalidOperationException)
        {
            // The driver itself rejects some statements, such as one with a parameter in it.
            throw StatementFailedException.From(failure, statement, database, connection);
        }
    }
}

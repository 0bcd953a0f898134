using Ludo.Data.Dialects;

namespace Ludo.Data;

/// <summary>How far a script without a transaction had come when one of its statements failed.</summary>
internal sealed class ScriptProgress
{
    private const int MaxListed = 10;

    private readonly ScriptSection section;
    private readonly SqlStatement failed;
    private readonly List<SqlStatement> applied;

    /// <param name="section">The Ups or the Downs.</param>
    /// <param name="succeeded">The statements before the one that failed.</param>
    public ScriptProgress(ScriptSection section, List<SqlStatement> succeeded)
    {
        this.section = section;
        failed = section.Statements[succeeded.Count];

        // What follows the script's own BEGIN has been rolled back, unless a schema change committed it.
        var begin = SqlStatement.FindUnclosedBegin(succeeded);
        var beforeBegin = succeeded.TakeWhile(statement => statement != begin).ToList();
        var mayHaveCommitted =
            section.WantsTransaction
            && succeeded.Skip(beforeBegin.Count).Append(failed).Any(statement => statement.MayChangeSchema);
        applied = mayHaveCommitted ? succeeded : beforeBegin;
    }

    /// <summary>Whether the database is as it was. Some statements can fail half way, as a DROP of two tables.</summary>
    public bool ChangedNothing
    {
        get
        {
            var mayBePartial = failed.StartsWith("CALL") || (failed.StartsWith("DROP") && failed.Contains(","));
            return applied.Count == 0 && section.WantsTransaction && !mayBePartial;
        }
    }

    /// <summary>A sentence that says which statements were applied.</summary>
    public override string ToString()
    {
        var lines = applied.ConvertAll(statement => statement.Line);
        var which = lines switch
        {
            [] => "No statement before it was applied",
            [var only] => $"The statement at line {only} was applied",
            { Count: > MaxListed } =>
                $"The {lines.Count} statements from line {lines[0]} to line {lines[^1]} were applied",
            _ => $"The statements at lines {string.Join(", ", lines[..^1])} and {lines[^1]} were applied",
        };
        return $"{which}, and none after the one at line {failed.Line} was tried.";
    }
}

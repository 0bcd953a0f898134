using Ludo.Data.Dialects;

namespace Ludo.Data;

/// <summary>Warns of what the model has and the scripts do not make.</summary>
internal sealed class ModelCheck(Drafter drafter)
{
    /// <param name="database">The database.</param>
    /// <param name="report">Receives the reason, if nothing could be compared.</param>
    /// <param name="warn">Receives a warning for each gap.</param>
    public void Report(Database database, Action<string> report, Action<string> warn)
    {
        if (!drafter.HasModel(database) || !ScriptLoader.IsEnabled(database))
            return;

        using var session = drafter.Open(database);
        List<string> gaps;
        try
        {
            gaps = FindGaps(session);
        }
        catch (LudoException failure)
        {
            // A context may need a request, or a service that is only there where it is deployed.
            report($"The scripts of the {database} were not compared with the model. {failure.Description}");
            return;
        }

        var place = session
            .Files.Where(file => file.Dialect is null || file.Dialect == database.Dialect.Name)
            .MaxBy(file => file.Number);
        foreach (var gap in gaps)
        {
            var description = $"{gap} Run 'ludo evolutions new' to draft the script that the model needs.";
            warn(
                new LudoException(DataDiagnostics.NotCovered, description, place?.Path ?? "db/evolutions").AsWarning()
            );
        }
    }

    private static List<string> FindGaps(DraftSession session)
    {
        var choice = new DialectChoice(session);
        var own = session.Database.Dialect;
        var drafts = session.Draft(choice.Proven, new DraftChoices());

        // Its schema may well come from elsewhere.
        if (session.Files.Count == 0 && session.Unreachable is { } unreachable)
            throw unreachable;

        var gaps = drafts.Collect(draft =>
            draft.Findings.Differences.Where(each => each.IsGap).Select(each => each.Text)
        );
        if (choice.NeedsTranslation(own))
            gaps.Add($"The scripts are written for {choice.Source.Name}, and not for {own.Name}.");
        return gaps;
    }
}

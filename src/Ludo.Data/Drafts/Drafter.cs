using Ludo.Data.Dialects;

namespace Ludo.Data;

/// <summary>Writes the application's scripts from its model, in every dialect that it uses.</summary>
/// <remarks>It needs no database to be running, and changes none.</remarks>
internal sealed class Drafter(IServiceProvider services, Contexts contexts, LudoEnvironment environment)
{
    public bool HasModel(Database database) => contexts.For(database).Any();

    public DraftSession Open(Database database) => new(services, database);

    /// <summary>Writes the next script, if the model differs from the scripts.</summary>
    /// <param name="database">The database.</param>
    /// <param name="choices">What to rename and what to drop.</param>
    /// <param name="prompt">Asks about whatever else the model lacks. Without it, that is kept.</param>
    /// <param name="report">Receives the lines for the user.</param>
    /// <param name="outFolder">Where to write in place of the application's folder, if anywhere.</param>
    public void Draft(
        Database database,
        DraftChoices choices,
        DraftPrompt? prompt,
        Action<string> report,
        string? outFolder = null
    )
    {
        if (!CanWrite(database, report))
            return;

        // The answers are about this database alone.
        choices = choices.Copy();
        using var session = Open(database);
        var dialects = new DialectChoice(session).Ready;
        var drafts = session.Draft(dialects, choices);
        drafts.Validate(choices);
        while (prompt is not null && drafts.Leftovers is [var leftover, ..])
        {
            prompt.Ask(leftover, choices);
            drafts = session.Draft(dialects, choices);
            drafts.Validate(choices);
        }

        Write(session, drafts, report, outFolder);
        foreach (var name in choices.Keeps.Where(_ => drafts.IsEmpty))
            report($"To keep {name} without being asked again, add '-- {Origins.KeepComment(name)}' to any script.");
    }

    /// <summary>Writes drafts as the next script, and translates all scripts for a dialect that has none.</summary>
    public void Write(DraftSession session, DraftSet drafts, Action<string> report, string? outFolder = null)
    {
        var dialects = new DialectChoice(session);
        var untranslated = dialects.Used.FindAll(dialects.NeedsTranslation);

        // A translation reads the application's scripts, and would miss one that is written elsewhere.
        if (outFolder is not null && untranslated is [var first, ..])
        {
            throw new LudoException(
                DataDiagnostics.Usage,
                $"There are no scripts for {first.Name} yet. Run 'ludo evolutions translate' first."
            );
        }

        // An error in any dialect's model must come before the first file.
        untranslated.ForEach(dialect => session.ModelIn(dialect));
        ReportWhatScriptsLack(session, drafts, report);
        foreach (var warning in drafts.Collect(draft => draft.Warnings))
            report(warning);

        if (drafts.IsEmpty)
        {
            var none = untranslated.Count == 0 ? " No script was written." : "";
            report($"The scripts of the {session.Database} cover the model.{none}");
        }
        else
        {
            var stem = PathOfNextScript(session.Database, session.Files);
            foreach (var draft in drafts.All)
            {
                var path = dialects.Used.Count == 1 ? $"{stem}.sql" : $"{stem}.{draft.Dialect.Name}.sql";
                WriteFile(Path.Combine(outFolder ?? "", path), draft.Text);
                report($"Wrote {path}. Read it before you apply it.");
            }

            session.Refresh();
        }

        untranslated.ForEach(dialect => Translate(session, dialects.Source, dialect, report));
    }

    /// <summary>Writes scripts for each dialect that has none, if the shared ones do not fit it.</summary>
    public void Translate(Database database, Action<string> report)
    {
        if (!CanWrite(database, report))
            return;

        using var session = Open(database);
        var dialects = new DialectChoice(session);
        int CountGaps(Dialect dialect) =>
            session.Draft([dialect], new DraftChoices()).All[0].Findings.Differences.Count(each => each.IsGap);

        // A script may run and still make the wrong thing, as when PostgreSQL folds its names to lower case.
        bool FitsWorse(Dialect dialect) =>
            !dialect.IsBuiltIn
            && !dialects.HasOwnFiles(dialect)
            && CountGaps(dialect) > CountGaps(dialects.Source)
            && !dialects.HasAppliedScripts(dialect);

        var untranslated = dialects.Used.FindAll(dialect =>
            session.Files.Count > 0 && (dialects.NeedsTranslation(dialect) || FitsWorse(dialect))
        );
        untranslated.ForEach(dialect => Translate(session, dialects.Source, dialect, report));
        if (untranslated.Count == 0)
            report($"The scripts of the {database} need no translation.");
    }

    // Beside the latest script, named as it is, and without an extension.
    private static string PathOfNextScript(Database database, List<ScriptFile> files)
    {
        if (files.MaxBy(file => file.Number) is not { } last)
            return database.Name == Databases.Default ? "db/evolutions/1" : $"db/evolutions/{database.Name}/1";
        return StemOf(last, last.Number + 1);
    }

    private static string StemOf(ScriptFile neighbor, int number)
    {
        var path = neighbor.Path;
        var nameStart = path.LastIndexOf('/') + 1;
        var numberStart = char.IsAsciiDigit(path[nameStart]) ? nameStart : path.IndexOf('.', nameStart) + 1;
        return $"{path[..numberStart]}{number}";
    }

    private static void ReportWhatScriptsLack(DraftSession session, DraftSet drafts, Action<string> report)
    {
        if (session.Unreachable is { } failure)
            report($"{failure.Description} The draft goes by the scripts alone.");
        var older = drafts.All.SelectMany(draft => session.ScriptsIn(draft.Dialect).OlderTables).Distinct().ToList();
        if (older.Count > 0)
            report(
                $"No script creates these tables, but the database has them, so they are left out: "
                    + $"{string.Join(", ", older)}."
            );
    }

    private bool CanWrite(Database database, Action<string> report)
    {
        if (environment.Mode == LudoMode.Prod)
        {
            throw new LudoException(
                DataDiagnostics.Usage,
                "A published program does not write scripts. Run 'ludo evolutions new' in the application's folder."
            );
        }

        if (!HasModel(database))
            report($"No DbContext is on the {database}, so there is no model to draft a script from.");
        return HasModel(database);
    }

    private void Translate(DraftSession session, Dialect source, Dialect dialect, Action<string> report)
    {
        var translation = new Translation(session, source, dialect);
        var files = session.Files.DistinctBy(file => file.Number).OrderBy(file => file.Number).ToList();
        var paths = files.ConvertAll(file => $"{StemOf(file, file.Number)}.{dialect.Name}.sql");
        foreach (var (index, path) in paths.Index())
            WriteFile(path, index == 0 ? translation.FirstScript : translation.LaterScript);

        var later = paths.Count == 1 ? "" : $" The later scripts are empty for {dialect.Name}.";
        report($"Wrote {paths[0]}, which makes the schema as it is now.{later}");
        foreach (var omission in translation.Omissions)
            report(new LudoException(DataDiagnostics.NotTranslated, omission, paths[0]).AsWarning());
    }

    private void WriteFile(string path, string text)
    {
        var fullPath = Path.Combine(environment.RootPath, path);
        Directory.CreateDirectory(Path.GetDirectoryName(fullPath)!);
        File.WriteAllText(fullPath, text);
    }
}

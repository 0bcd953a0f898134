using Ludo.Data.Dialects;
using Microsoft.Extensions.DependencyInjection;

namespace Ludo.Data;

/// <summary>Writes the application's next script from what the model has and the database lacks.</summary>
internal sealed class Drafter(
    IServiceProvider services,
    Databases databases,
    Contexts contexts,
    ScriptLoader loader,
    Evolutions evolutions,
    LudoEnvironment environment
)
{
    public void Draft(Database database, Action<string> report)
    {
        if (environment.Mode == LudoMode.Prod)
        {
            throw new LudoException(
                DataDiagnostics.Usage,
                "A published program does not write scripts. Run 'ludo evolutions new' in the application's folder."
            );
        }

        if (!contexts.For(database).Any())
        {
            report($"No DbContext is on the {database}, so there is no model to draft a script from.");
            return;
        }

        // What a pending script creates would be drafted a second time.
        var scripts = loader.Load(database);
        using var session = evolutions.Open(scripts, database.IsTemporary ? _ => { } : report);
        if (evolutions.ApplyAutomatically(session) is { } pending)
            throw pending.ToError(evolutions.Command);

        var files = loader.FindApplicationFiles().Of(database.Name);
        var schema = new Schema(database, session.Connection);
        var hasOnlyModuleScripts = files.Count == 0 && scripts.Sets.Count > 0;
        var isFirst = schema.IsEmpty || hasOnlyModuleScripts;
        var drafts = DialectsToDraft(database, files)
            .Select(dialect => CreateDraft(database, dialect, schema, isFirst))
            .ToList();

        var own = drafts.Single(draft => draft.Dialect == database.Dialect);
        foreach (var note in own.Notes)
            report(note);
        if (own.IsEmpty)
        {
            report($"The {database} has every table, column and index of the model. No script was written.");
            return;
        }

        var stem = PathOfNextScript(database, files);
        var areAllEqual = drafts.TrueForAll(draft => draft.Text == own.Text);
        if (areAllEqual)
            Write($"{stem}.sql", own, report);
        else
            drafts.ForEach(draft => Write($"{stem}.{draft.Dialect.Name}.sql", draft, report));
    }

    // Beside the latest script, named as it is, and without an extension.
    private static string PathOfNextScript(Database database, List<ScriptFile> files)
    {
        if (files.MaxBy(file => file.Number) is not { } last)
            return database.Name == Databases.Default ? "db/evolutions/1" : $"db/evolutions/{database.Name}/1";

        var nameStart = last.Path.LastIndexOf('/') + 1;
        var numberStart = char.IsAsciiDigit(last.Path[nameStart]) ? nameStart : last.Path.IndexOf('.', nameStart) + 1;
        return $"{last.Path[..numberStart]}{last.Number + 1}";
    }

    // An application that refers to a dialect's package uses it. A built-in dialect is always there, so it is left
    // out once scripts have been written without it.
    private IEnumerable<Dialect> DialectsToDraft(Database database, List<ScriptFile> files)
    {
        var includesBuiltIn = files.Count == 0 || files.Exists(file => file.Dialect is not null);
        return databases.Dialects.Where(dialect =>
            dialect == database.Dialect || !dialect.IsBuiltIn || includesBuiltIn
        );
    }

    private Draft CreateDraft(Database database, Dialect dialect, Schema schema, bool isFirst)
    {
        using var scope = services.CreateScope();
        var draft = new Draft(schema, dialect, isFirst);
        foreach (var context in contexts.For(database))
        {
            using var forOtherDialect =
                dialect == database.Dialect ? null : context.CreateForDialect(dialect, scope.ServiceProvider);
            draft.Add(forOtherDialect ?? context.Resolve(scope.ServiceProvider));
        }

        return draft;
    }

    private void Write(string path, Draft draft, Action<string> report)
    {
        var fullPath = Path.Combine(environment.RootPath, path);
        Directory.CreateDirectory(Path.GetDirectoryName(fullPath)!);
        File.WriteAllText(fullPath, draft.Text);
        report($"Wrote {path}. Read it before you apply it.");
    }
}

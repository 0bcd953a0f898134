using Ludo.Data.Dialects;

namespace Ludo.Data;

/// <summary>Works out, from a database's files, which dialects have scripts and which still need them.</summary>
internal sealed class DialectChoice
{
    private readonly DraftSession session;
    private readonly List<ScriptFile> files;

    /// <summary>The dialect that some file with no dialect in its name is plainly written in.</summary>
    private readonly Dialect? writtenIn;

    public DialectChoice(DraftSession session)
    {
        this.session = session;
        files = session.Files;
        var shared = files.Where(file => file.Dialect is null).Select(session.ReadScript).ToList();
        writtenIn = session
            .Dialects.OrderByDescending(dialect => dialect.IsBuiltIn)
            .FirstOrDefault(dialect => shared.Exists(script => IsIn(dialect, script)));
    }

    /// <summary>The dialects that the application uses, the database's own first.</summary>
    /// <remarks>
    /// An application that refers to a dialect's package uses it. A built-in dialect is always there, so it is left
    /// out once scripts have been written without it.
    /// </remarks>
    public List<Dialect> Used =>
        session.Dialects.FindAll(dialect =>
            dialect == Own || !dialect.IsBuiltIn || HasOwnFiles(dialect) || AreSharedFilesFor(dialect)
        );

    /// <summary>The used dialects whose scripts are there, so that the next can be drafted.</summary>
    public List<Dialect> Ready => Used.FindAll(dialect => !NeedsTranslation(dialect));

    /// <summary>The dialects that the scripts are known to be meant for.</summary>
    public List<Dialect> Proven => Ready.FindAll(dialect => dialect == Own || HasOwnFiles(dialect));

    /// <summary>The dialect to translate from.</summary>
    public Dialect Source => writtenIn ?? Used.Find(HasOwnFiles) ?? Own;

    private Dialect Own => session.Database.Dialect;

    private bool HasAllSharedFiles =>
        files.GroupBy(file => file.Number).All(variants => variants.Any(file => file.Dialect is null));

    public bool HasOwnFiles(Dialect dialect) => files.Exists(file => file.Dialect == dialect.Name);

    /// <summary>Whether a dialect has no scripts of its own, and plainly cannot run those that there are.</summary>
    public bool NeedsTranslation(Dialect dialect)
    {
        if (HasOwnFiles(dialect) || dialect == Source)
            return false;
        if (!HasAllSharedFiles)
            return true;

        // SQLite accepts much that is meant for others, and may have applied it.
        return writtenIn is not null && !dialect.IsBuiltIn && !HasAppliedScripts(dialect);
    }

    /// <summary>A script of its own would replace the one that it has applied, which calls for Downs.</summary>
    public bool HasAppliedScripts(Dialect dialect) => dialect == Own && session.HasRevisions();

    // If every other dialect has files of its own, the shared ones are for the built-in one.
    private bool AreSharedFilesFor(Dialect builtIn)
    {
        if (files.Count == 0 || writtenIn == builtIn)
            return true;
        return writtenIn is null && HasAllSharedFiles && session.Dialects.Except([builtIn]).All(HasOwnFiles);
    }

    private static bool IsIn(Dialect dialect, Script script) =>
        Origins.DraftedFor(script) is { } name ? name == dialect.Name : script.Ups.Statements.Any(dialect.IsOwnSyntax);
}
